# A stock program can load a sanitized plugin only if the sanitizer's runtime comes first.
# Scripts find it in PRISM_PRELOAD; GStreamer's plugin scanner gets it from a wrapper.
sanitizer = get_option('b_sanitize').split(',')[0]
runtimes = {'address': 'libasan.so', 'thread': 'libtsan.so'}
if sanitizer not in runtimes or cc.get_id() != 'gcc' or not gst_dep.found()
  subdir_done()
endif

runtime = run_command(cc.cmd_array(), '-print-file-name=' + runtimes[sanitizer], check: true)
test_env.set('PRISM_PRELOAD', runtime.stdout().strip())
test_env.set('PRISM_SCANNER', gst_dep.get_variable('pluginscannerdir') / 'gst-plugin-scanner')
test_env.set('GST_PLUGIN_SCANNER_1_0', meson.current_source_dir() / 'scanner.sh')
