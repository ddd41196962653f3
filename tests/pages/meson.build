formats_page = executable('formats-page', 'formats.c', dependencies: core_dep)
test('formats-page', formats_page,
  args: meson.project_source_root() / 'docs' / 'formats.md', suite: 'core')
