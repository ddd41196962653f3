orcc = find_program('orcc')

kernel_sources = files('curve.c', 'kernels.c', 'packing.c', 'palette.c', 'transpose.c')
orc_generated = []
orc_headers = []

# Each name is a file of ORC programs and the C file that makes kernels of them.
foreach name : ['bayer', 'light', 'matrix', 'resample', 'words']
  program = files(name + '.orc')
  # ORC's lazy initialisation is not thread-safe before 0.4.34.
  command = [orcc, '--include', 'glib.h', '--init-function', 'prism_orc_init_' + name]
  orc_headers += custom_target(input: program, output: name + '-orc.h',
    command: command + ['--header', '-o', '@OUTPUT@', '@INPUT@'])
  orc_generated += custom_target(input: program, output: name + '-orc.c',
    command: command + ['--implementation', '-o', '@OUTPUT@', '@INPUT@'])
  kernel_sources += files(name + '.c')
endforeach

# The tiers give the same bits only if no compiler fuses a multiplication with an addition.
kernel_args = cc.get_supported_arguments('-ffp-contract=off')

kernel_libs = [
  static_library('prismorc', orc_generated, dependencies: core_deps, pic: true,
    c_args: kernel_args + cc.get_supported_arguments('-w', '-fwrapv', '-fno-sanitize=shift')),
  static_library('prismkernels', kernel_sources, orc_headers, include_directories: root_inc,
    dependencies: core_deps, pic: true, c_args: kernel_args + ['-ftree-vectorize']),
]
