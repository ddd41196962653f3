x86_sources = files(
  'bayer.c', 'light.c', 'matrix.c', 'pixels.c', 'resample.c', 'rgb-to-yuv.c', 'table.c', 'words.c',
  'yuv-to-rgb.c')

# Only these libraries get the flags, so the build runs on any x86-64. Below -O3, GCC leaves
# the short loops over channels rolled up, and their vectors in memory.
foreach tier, flags : x86_tiers
  kernel_libs += static_library('prism' + tier, x86_sources, dependencies: core_deps, pic: true,
    c_args: kernel_args + flags + cc.get_supported_arguments('-fschedule-insns', '-fsched-pressure'),
    override_options: ['optimization=3'])
endforeach
