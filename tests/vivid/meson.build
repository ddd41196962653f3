if not is_variable('v4l2_dep')
  subdir_done()
endif

vivid_suite = executable('vivid', 'main.c', 'colour.c', 'signals.c', 'streaming.c', source_rig,
  include_directories: tests_inc,
  dependencies: [core_dep, model_dep, gst_check_dep, gst_app_dep, gst_video_dep,
    gst_allocators_dep])
test('vivid', find_program('with-vivid.sh'), args: vivid_suite,
  suite: 'vivid', env: test_env, depends: plugins, timeout: 900, priority: 100)
