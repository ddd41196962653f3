# SPDX-License-Identifier: LGPL-2.1-or-later
# The two ends of a chain between Y'CbCr formats. They clip as light.orc does, and round as
# matrix.orc does.

# R'G'B', clipped to low..high. 0x47000000 is 32768, the neutral chroma.
.function prism_orc_decode_ycbcr
.dest 4 red float
.dest 4 green float
.dest 4 blue float
.source 2 y guint16
.source 2 cb guint16
.source 2 cr guint16
.floatparam 4 y_scale
.floatparam 4 black
.floatparam 4 cr_to_red
.floatparam 4 cb_to_green
.floatparam 4 cr_to_green
.floatparam 4 cb_to_blue
.param 4 low
.param 4 high
.temp 4 grey
.temp 4 u
.temp 4 v
.temp 4 t
convuwl grey, y
convlf grey, grey
mulf grey, grey, y_scale
addf grey, grey, black
convuwl u, cb
convlf u, u
subf u, u, 0x47000000
convuwl v, cr
convlf v, v
subf v, v, 0x47000000
mulf t, v, cr_to_red
addf t, t, grey
maxsl t, t, low
minsl red, t, high
mulf t, u, cb_to_blue
addf t, t, grey
maxsl t, t, low
minsl blue, t, high
mulf u, u, cb_to_green
mulf v, v, cr_to_green
addf u, u, grey
addf u, u, v
maxsl u, u, low
minsl green, u, high

.function prism_orc_clip_between
.dest 4 d float
.source 4 s float
.param 4 low
.param 4 high
.temp 4 t
maxsl t, s, low
minsl d, t, high

# Luma is y_offset + y_scale * (G' + k_red (R' - G') + k_blue (B' - G')), and chroma a multiple of
# a channel's excess over that sum. Both offsets include the 1.5 * 2^23 that rounds.
.function prism_orc_encode_ycbcr
.dest 2 y guint16
.dest 2 cb guint16
.dest 2 cr guint16
.source 4 red float
.source 4 green float
.source 4 blue float
.floatparam 4 k_red
.floatparam 4 k_blue
.floatparam 4 y_scale
.floatparam 4 y_offset
.floatparam 4 cb_scale
.floatparam 4 cr_scale
.floatparam 4 chroma_offset
.temp 4 g
.temp 4 r
.temp 4 b
.temp 4 excess
.temp 4 t
loadl g, green
subf r, red, g
subf b, blue, g
mulf excess, r, k_red
mulf t, b, k_blue
addf excess, excess, t
addf g, g, excess
mulf g, g, y_scale
addf g, g, y_offset
subl g, g, 0x4b400000
convsuslw y, g
subf b, b, excess
mulf b, b, cb_scale
addf b, b, chroma_offset
subl b, b, 0x4b400000
convsuslw cb, b
subf r, r, excess
mulf r, r, cr_scale
addf r, r, chroma_offset
subl r, r, 0x4b400000
convsuslw cr, r
