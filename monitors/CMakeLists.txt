nib_layer(monitors threads)

# One translation unit, so that the many small steps of a switch or a hand-off are inlined across files.
set_target_properties(nib_monitors PROPERTIES UNITY_BUILD ON)
