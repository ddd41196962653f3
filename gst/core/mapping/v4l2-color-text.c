/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* V4L2's colour fields as users write them: "colorspace=dci-p3,quantization=full-range". */
#include <string.h>

#include "core/error.h"
#include "v4l2-color.h"
#include "v4l2-values.h"

/* In the order of PrismV4l2ColorFields, which is also that in which they override each other. */
static const PrismV4l2Enum *const enums[] = { &prism_v4l2_colorspaces, &prism_v4l2_xfer_funcs,
  &prism_v4l2_encodings, &prism_v4l2_quantizations, &prism_v4l2_alphas };

static void
append_first (GString *text, const char *names)
{
  g_string_append_len (text, names, (gssize) strcspn (names, "|"));
}

char *
prism_v4l2_color_to_string (const PrismV4l2Color *v4l2, PrismV4l2ColorFields fields)
{
  const guint32 numbers[] = { v4l2->colorspace, v4l2->xfer_func, v4l2->encoding,
    v4l2->quantization };
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < G_N_ELEMENTS (numbers); i++) {
    const PrismV4l2Value *value = prism_v4l2_value (enums[i], numbers[i]);

    if (!(fields & (1U << i)))
      continue;
    if (text->len)
      g_string_append_c (text, ',');
    append_first (text,
        value && value->means.encoding >= PRISM_ENCODING_HSV_180 ? "hsv-enc" : enums[i]->keys);
    g_string_append_c (text, '=');
    if (value)
      append_first (text, value->names);
    else if (numbers[i])
      g_string_append_printf (text, "0x%x", numbers[i]);
    else
      g_string_append (text, "default");
  }
  return g_string_free (text, FALSE);
}

char *
prism_color_text_fold (const char *text)
{
  GString *folded = g_string_new (NULL);

  for (; *text; text++) {
    if (!g_ascii_isspace (*text) && !strchr ("-_.\"'", *text))
      g_string_append_c (folded, g_ascii_tolower (*text));
  }
  return g_string_free (folded, FALSE);
}

static gboolean
is_among (const char *word, const char *names)
{
  g_autofree char *folded = prism_color_text_fold (names);
  g_auto (GStrv) list = g_strsplit (folded, "|", -1);

  return g_strv_contains ((const char *const *) list, word);
}

static const char *
skip_enum_prefix (const char *word)
{
  static const char *const prefixes[] = { "v4l2colorspace", "v4l2xferfunc", "v4l2ycbcrenc",
    "v4l2hsvenc", "v4l2quantization", "v4l2pixfmtflag" };

  for (guint i = 0; i < G_N_ELEMENTS (prefixes); i++) {
    if (g_str_has_prefix (word, prefixes[i]))
      return word + strlen (prefixes[i]);
  }
  return word;
}

static gboolean
parse_value (const PrismV4l2Enum *type, const char *text, PrismColor *color, GError **error)
{
  g_autofree char *folded = prism_color_text_fold (text);
  const char *word = skip_enum_prefix (folded);
  g_autoptr (GString) known = g_string_new (NULL);
  const PrismV4l2Value *value;
  guint64 number;

  for (value = type->values; value->names; value++) {
    if (is_among (word, value->names)) {
      *color = value->means;
      return TRUE;
    }
    append_first (known, value->names);
    g_string_append (known, ", ");
  }
  if (is_among (word, "default|0"))
    return TRUE;
  if (g_ascii_string_to_unsigned (text, 10, 1, G_MAXUINT32, &number, NULL)) {
    value = prism_v4l2_value (type, (guint32) number);
    if (value) {
      *color = value->means;
      return TRUE;
    }
  }
  g_set_error (error, PRISM_ERROR, PRISM_ERROR_INVALID,
      "\"%s\" is not a value of %.*s; use %sor default", text, (int) strcspn (type->keys, "|"),
      type->keys, known->str);
  return FALSE;
}

/* Reads one "key=value" into the element of `parts` that the key names. */
static gboolean
parse_item (const char *item, PrismColor *parts, guint *seen, GError **error)
{
  g_auto (GStrv) pair = g_strsplit (item, "=", 2);
  g_autofree char *key = prism_color_text_fold (pair[0]);

  if (!pair[1] && is_among (key, "premul-alpha|premultiplied|premultiplied-alpha"))
    return parse_value (&prism_v4l2_alphas, "true", &parts[G_N_ELEMENTS (enums) - 1], error);

  for (guint i = 0; pair[1] && i < G_N_ELEMENTS (enums); i++) {
    if (!is_among (key, enums[i]->keys))
      continue;
    if (*seen & (1U << i)) {
      g_set_error (error, PRISM_ERROR, PRISM_ERROR_INVALID,
          "\"%s\" sets a field for the second time; keep one", item);
      return FALSE;
    }
    *seen |= 1U << i;
    return parse_value (enums[i], g_strstrip (pair[1]), &parts[i], error);
  }
  g_set_error (error, PRISM_ERROR, PRISM_ERROR_INVALID,
      "\"%s\" is not a colour field; write colorspace=, xfer-func=, ycbcr-enc=, hsv-enc=, "
      "quantization= or alpha=, and a value",
      item);
  return FALSE;
}

gboolean
prism_color_parse_v4l2 (const char *text, PrismColor *color, GError **error)
{
  /* Items end at a comma, a semicolon, a line end, or the space before another "key=". */
  g_auto (GStrv) items = g_regex_split_simple (
      "[,;\\r\\n]|(?<=[^=\\s])\\s+(?=[\\w-]+\\s*=)", text, G_REGEX_RAW, (GRegexMatchFlags) 0);
  PrismColor parts[G_N_ELEMENTS (enums)] = { 0 };
  guint seen = 0;

  *color = (PrismColor){ 0 };
  for (char **item = items; item && *item; item++) {
    if (*g_strstrip (*item) && !parse_item (*item, parts, &seen, error))
      return FALSE;
  }
  for (guint i = 0; i < G_N_ELEMENTS (parts); i++)
    *color = prism_color_override (*color, parts[i]);
  if (parts[0].range == PRISM_RANGE_BT878 && color->range == PRISM_RANGE_LIMITED)
    color->range = PRISM_RANGE_BT878;
  return TRUE;
}
