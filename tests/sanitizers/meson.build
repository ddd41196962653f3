# In a sanitized build: the tests' environment, and `sanitizer_dep` for each program that uses GStreamer.
sanitizer = get_option('b_sanitize').split(',')[0]
runtimes = {'address': 'libasan.so', 'thread': 'libtsan.so'}
sanitizer_dep = []
if sanitizer == 'address' and gst_dep.found()
  startup_leaks_dep = declare_dependency(sources: files('startup-leaks.c'),
    link_args: '-Wl,--wrap=gst_check_init', dependencies: dependency('gstreamer-check-1.0'))
endif
if sanitizer not in runtimes or cc.get_id() != 'gcc' or not gst_dep.found()
  subdir_done()
endif

# A stock program can load a sanitized plugin only if the sanitizer's runtime comes first.
# Scripts find it in PRISM_PRELOAD; GStreamer's plugin scanner gets it from a wrapper.
runtime = run_command(cc.cmd_array(), '-print-file-name=' + runtimes[sanitizer], check: true)
test_env.set('PRISM_PRELOAD', runtime.stdout().strip())
test_env.set('PRISM_SCANNER', gst_dep.get_variable('pluginscannerdir') / 'gst-plugin-scanner')
test_env.set('GST_PLUGIN_SCANNER_1_0', meson.current_source_dir() / 'scanner.sh')

if sanitizer == 'address'
  test_env.set('UBSAN_OPTIONS', 'halt_on_error=1:print_stacktrace=1')
  test_env.set('GST_TRACERS', 'leaks')
  sanitizer_dep = startup_leaks_dep
  canaries = {
    'overflow': 'heap-buffer-overflow',
    'lost_memory': 'detected memory leaks',
    'kept_buffer': 'Leaks detected',
  }
  if get_option('b_sanitize').contains('undefined')
    canaries += {'undefined': 'signed integer overflow'}
  endif
else
  # The system's libraries are not instrumented, so their calls to libc would all look like races.
  test_env.set('TSAN_OPTIONS', 'halt_on_error=1:ignore_interceptors_accesses=1')
  # The sanitizer sees what C does, and not ORC's generated code.
  test_env.set('ORC_CODE', 'backup')
  sanitizer_dep = declare_dependency(sources: files('glib-sync.c'), link_args: '-rdynamic')
  canaries = {'race': 'data race'}
endif

canary = executable('canary', 'canary.c',
  dependencies: [dependency('gstreamer-check-1.0'), sanitizer_dep])
foreach fault, report : canaries
  test('canary-' + fault, find_program('canary.sh'), args: [canary, fault, report],
    suite: 'canary', env: test_env, timeout: 300)
endforeach
