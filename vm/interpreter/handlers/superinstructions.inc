fuse<kIntAddK, kLoop, kIfNotLess>,
fuse<kIntAddK, kLoop, kIfNotLessK>,
