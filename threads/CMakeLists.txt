find_package(Threads REQUIRED)
find_library(NIB_BOOST_CONTEXT NAMES libboost_context.a REQUIRED)

nib_layer(threads)
target_link_libraries(nib_threads PUBLIC ${NIB_BOOST_CONTEXT} Threads::Threads)

# One translation unit, so that the many small steps of a switch or a hand-off are inlined across files.
set_target_properties(nib_threads PROPERTIES UNITY_BUILD ON)
