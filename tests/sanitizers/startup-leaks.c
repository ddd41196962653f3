/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Hides from LeakSanitizer what GLib and GStreamer allocate as they start: they lose the first
 * table of quarks, and the leak tracer's factory. A suppression would need whole stacks, and to
 * unwind through libraries without frame pointers doubles the time that the tests take. */
#include <sanitizer/lsan_interface.h>

/* This runs before the libraries' constructors, and the program's own after them. */
__attribute__ ((section (".preinit_array"), used)) static void (*const before_libraries) (
    void) = __lsan_disable;

__attribute__ ((constructor)) static void
after_libraries (void)
{
  __lsan_enable ();
}

/* The linker's --wrap puts the second in the place of the first. */
void __real_gst_check_init (int *argc, char ***argv);
void __wrap_gst_check_init (int *argc, char ***argv);

void
__wrap_gst_check_init (int *argc, char ***argv)
{
  __lsan_disable ();
  __real_gst_check_init (argc, argv);
  __lsan_enable ();
}
