// Command lines, without their output, that do not give ImageMagick's picture. docs/operators.md has the causes.

/** Each with its distance from Debian's ImageMagick 6.9.11, as measured. */
export const DIFFERENCES = `
# Rounding in the colour of nearly transparent pixels.
3 levels 67.1 dB   | logo.pam -rotate 30
2 levels 64.4 dB   | logo.pam ( +clone -background black -shadow 60x3+4+4 ) +swap -background none -layers merge +repage

# Large pictures take their weights from a table, and near a horizon only some pixels are read.
2 levels 63.0 dB   | a.pam -sample 600% -rotate 7
2 levels 65.5 dB   | a.pam -sample 700% -rotate 33
2 levels 64.3 dB   | grey.pam -sample 800% -background black -rotate -100
63 levels 39.8 dB  | b.pam -virtual-pixel tile -distort Perspective '0,0 40,30 96,0 56,30 96,64 96,64 0,64 0,64'

# The pixels along new edges.
50 levels 51.9 dB  | grey.pam -background blue -shear 30x-10
246 levels 40.9 dB | a.pam -background none -wave 5x30

# A pixel right at a threshold, or right between two others.
6 levels 65.2 dB   | a.pam -unsharp 0x1
2 levels 62.7 dB   | a.pam -unsharp 1.5x1+0.7+0.02
10 levels 62.7 dB  | a.pam -unsharp 0x2+1.5
4 levels 73.9 dB   | a.pam -interpolate nearest-neighbor -swirl 120

# A palette of marey's own choosing, in its own order, and always Floyd and Steinberg's dithering.
145 levels 22.0 dB | a.pam -colors 16
89 levels 25.7 dB  | a.pam +dither -colors 16
38 levels 27.4 dB  | a.pam -quantize Gray -colors 16
50 levels 32.4 dB  | a.pam -type Palette
109 levels 26.1 dB | a.pam -remap b.pam
110 levels 24.9 dB | a.pam -dither Riemersma -colors 32
255 levels 10.0 dB | a.pam -monochrome
212 levels 14.6 dB | a.pam -cycle 10
255 levels 5.5 dB  | b.pam -posterize 3 -unique-colors
10 levels 43.1 dB  | a.pam -colors 200 -resize 50%
10 levels 43.0 dB  | a.pam +dither -colors 200 -resize 50%
60 levels 35.6 dB  | a.pam +dither -remap b.pam
60 levels 35.6 dB  | a.pam +dither -map b.pam

# With alpha: ImageMagick divides by a kernel's sum of 0, and lets these operators work on alpha too.
255 levels 7.0 dB  | logo.pam -edge 1
254 levels 5.5 dB  | a.pam -alpha set -edge 1
255 levels 7.4 dB  | logo.pam -charcoal 1
255 levels 6.7 dB  | logo.pam -convolve 0,-1,0,-1,4,-1,0,-1,0
31 levels 32.6 dB  | logo.pam -emboss 1
255 levels 10.0 dB | logo.pam -lat 9x9+2%
147 levels 33.7 dB | logo.pam +dither -posterize 3
127 levels 14.0 dB | a.pam logo.pam -morph 1

# Interpolations that marey replaces by nearest or bilinear, and its own spline.
141 levels 26.2 dB | a.pam -interpolate integer -swirl 40
10 levels 51.0 dB  | a.pam -interpolate mesh -swirl 40
56 levels 33.7 dB  | a.pam -interpolate average -swirl 40
30 levels 40.1 dB  | a.pam -interpolate blend -swirl 40
55 levels 30.6 dB  | a.pam -interpolate filter -swirl 40
14 levels 47.9 dB  | a.pam -interpolate spline -swirl 40
11 levels 50.1 dB  | a.pam -adaptive-resize 70%

# marey does what the argument says, where ImageMagick does something else by accident.
48x32 not 96x64    | a.pam -crop 50%+10+10
3 of 32x64 not 192 of 32x1 | a.pam -crop 3@
86x64 not 96x64    | a.pam -chop 10
106x64 not 106x128 | a.pam -splice 10
255 levels 2.9 dB  | a.pam -linear-stretch 200
119 levels 23.7 dB | a.pam -gaussian-blur 1.5x2
54 levels 25.3 dB  | a.pam -charcoal 1.5
83 levels 30.4 dB  | a.pam -morphology Dilate Disk:2.9
239 levels 6.9 dB  | a.pam -define convolve:scale=! -convolve 1,2,1,2,4,2,1,2,1
174 levels 5.7 dB  | a.pam -evaluate RMS 30%
85 levels 10.0 dB  | a.pam -evaluate InverseLog 3
`;
