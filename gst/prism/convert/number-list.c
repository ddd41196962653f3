/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "number-list.h"

#include <math.h>

static gboolean
parse (const char *separator, const char *text, double *numbers, guint count)
{
  g_auto (GStrv) words = g_regex_split_simple (separator, text, G_REGEX_RAW, (GRegexMatchFlags) 0);
  guint found = 0;

  for (char **word = words; word && *word; word++) {
    char *end;

    if (!**word)
      continue;
    if (found == count)
      return FALSE;
    numbers[found] = g_ascii_strtod (*word, &end);
    if (*end || !isfinite (numbers[found++]))
      return FALSE;
  }
  return found == count;
}

/* C2 A0 is UTF-8's no-break space. */
#define SEPARATOR "\\((?:double|float|int|uint)\\)|\\xc2\\xa0|[\\s,;:<>(){}\\[\\]\"']"

gboolean
prism_number_list_parse (const char *text, double *numbers, guint count)
{
  return parse (SEPARATOR, text, numbers, count);
}

gboolean
prism_number_range_parse (const char *text, double numbers[2])
{
  return parse ("(?<=\\d)\\s*(?:-|\\.\\.)|" SEPARATOR, text, numbers, 2);
}
