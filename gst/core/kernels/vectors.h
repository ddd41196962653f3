/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The compiler's portable vectors, which become SSE2 or NEON, for what ORC cannot express. */
#pragma once

#include <glib.h>

typedef guint8 Bytes __attribute__ ((vector_size (16)));
typedef guint16 Words __attribute__ ((vector_size (16)));
typedef guint32 Longs __attribute__ ((vector_size (16)));
typedef float Floats __attribute__ ((vector_size (16), aligned (4)));
typedef double Doubles __attribute__ ((vector_size (16)));

#ifdef __clang__
#define SHUFFLE(type, a, b, ...) \
  ((Bytes) __builtin_shufflevector ((type) (a), (type) (b), __VA_ARGS__))
#else
#define SHUFFLE(type, a, b, ...) \
  ((Bytes) __builtin_shuffle ((type) (a), (type) (b), (type){ __VA_ARGS__ }))
#endif

#ifdef __clang__
#define SHUFFLE_FLOATS(a, b, ...) __builtin_shufflevector (a, b, __VA_ARGS__)
#else
#define SHUFFLE_FLOATS(a, b, ...) __builtin_shuffle (a, b, (Longs){ __VA_ARGS__ })
#endif
