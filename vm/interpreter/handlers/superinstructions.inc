fuse<plain(kIntAddK), plain(kLoop)>,
