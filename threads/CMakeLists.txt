find_package(Threads REQUIRED)
find_library(NIB_BOOST_CONTEXT NAMES libboost_context.a REQUIRED)

nib_layer(threads)
target_link_libraries(nib_threads PUBLIC ${NIB_BOOST_CONTEXT} Threads::Threads)
