/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* ORC falls back to C without a word when a program does not compile, so ask it about each. */
#include <glib.h>
#include <orc/orc.h>
#include <orc/orcparse.h>
#include <stdlib.h>
#include <string.h>

static guint
count_programs (const char *text)
{
  guint count = 0;

  for (const char *at = text; (at = strstr (at, "\n.function ")); at++)
    count++;
  return count;
}

static void
test_compiles_to_native_code (gconstpointer path)
{
  g_autofree char *text = NULL;
  OrcProgram **programs = NULL;
  char *log = NULL;
  int count;

  if (g_getenv ("ORC_CODE")) {
    g_test_skip ("ORC_CODE overrides the compiler");
    return;
  }
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  count = orc_parse_full (text, &programs, &log);
  g_assert_cmpstr (log ? log : "", ==, "");
  g_assert_cmpint (count, >, 0);
  g_assert_cmpint (count, ==, count_programs (text));

  for (int i = 0; i < count; i++) {
    if (!ORC_COMPILE_RESULT_IS_SUCCESSFUL (orc_program_compile (programs[i]))) {
      g_test_fail_printf ("%s does not compile for %s: %s", orc_program_get_name (programs[i]),
          orc_target_get_name (orc_target_get_default ()), orc_program_get_error (programs[i]));
    }
    orc_program_free (programs[i]);
  }
  free (programs);
  free (log);
}

int
main (int argc, char **argv)
{
  g_autofree char *folder = NULL;
  g_autoptr (GDir) dir = NULL;
  guint n_files = 0;

  g_test_init (&argc, &argv, NULL);
  orc_init ();

  folder = g_build_filename (g_getenv ("PRISM_SOURCE_ROOT"), "gst", "core", "kernels", NULL);
  dir = g_dir_open (folder, 0, NULL);
  g_assert_nonnull (dir);
  for (const char *name; (name = g_dir_read_name (dir));) {
    g_autofree char *test = g_strconcat ("/orc/compiles/", name, NULL);

    if (g_str_has_suffix (name, ".orc")) {
      g_test_add_data_func_full (
          test, g_build_filename (folder, name, NULL), test_compiles_to_native_code, g_free);
      n_files++;
    }
  }
  g_assert_cmpuint (n_files, >, 0);
  return g_test_run ();
}
