nib_layer(monitors threads)
