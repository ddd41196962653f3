x86_sources = files(
  'bayer.c', 'fused.c', 'light.c', 'matrix.c', 'pixels.c', 'resample.c', 'table.c', 'words.c')

# Only these libraries get the flags, so the build runs on any x86-64.
foreach tier, flags : x86_tiers
  kernel_libs += static_library('prism' + tier, x86_sources, dependencies: core_deps, pic: true,
    c_args: kernel_args + flags + cc.get_supported_arguments('-fpeel-loops'))
endforeach
