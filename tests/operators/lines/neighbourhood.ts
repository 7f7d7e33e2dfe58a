// Command lines, without their output, for filters and effects.

/** Within one level of ImageMagick. */
export const EXACT = `
grey.pam -define convolve:scale=50%! -bias 50% -morphology Convolve Sobel
grey.pam -morphology Convolve Sobel:90
grey.pam -morphology Convolve Prewitt:45
grey.pam -morphology Convolve Roberts:180
grey.pam -morphology Convolve Compass:-45
grey.pam -morphology Convolve Kirsch
grey.pam -morphology Convolve Laplacian
grey.pam -morphology Convolve Laplacian:1
grey.pam -morphology Convolve Laplacian:2
grey.pam -morphology Convolve Laplacian:3
a.pam -blur 0x4
a.pam -blur 0x0.5
a.pam -blur 5
a.pam -blur 2x8
a.pam -blur 2.5x3
a.pam -blur 0.5x3
a.pam -blur x3
a.pam -blur 0x40
a.pam -blur 0x0
a.pam -blur 3x65535
a.pam -blur 0
deep.pam -blur 0x2
logo.pam -blur 0x3
logo.pam -channel RGBA -blur 0x3
logo.pam -channel A -blur 0x3
logo.pam -channel RGB -blur 0x3
a.pam -channel R,sync -blur 0x3
a.pam -channel B -blur 0x3
grey.pam -channel B -blur 0x3
a.pam -virtual-pixel black -blur 0x3
a.pam -virtual-pixel white -blur 0x3
a.pam -virtual-pixel tile -blur 0x3
a.pam -virtual-pixel mirror -blur 0x3
a.pam -virtual-pixel transparent -blur 0x3
a.pam -alpha set -virtual-pixel transparent -channel A -blur 0x4 -level 50%,100%
a.pam -alpha set -virtual-pixel transparent -blur 0x4
grey.pam -virtual-pixel background -background red -blur 0x3
a.pam -region 40x30+10+10 -blur 0x3
a.pam -gaussian-blur 0x1.5
a.pam -gaussian-blur 5x3
a.pam -gaussian-blur 0.05
a.pam -gaussian 3
logo.pam -gaussian-blur 0x2
a.pam -virtual-pixel black -gaussian-blur 0x2
a.pam -sharpen 0x1
a.pam -sharpen 0x3
a.pam -sharpen 2
a.pam -sharpen 1.5x0.6
a.pam -sharpen 0x0.3
logo.pam -sharpen 0x1
logo.pam -channel RGBA -sharpen 0x1
a.pam -channel R -sharpen 0x1
deep.pam -sharpen 0x2
a.pam -unsharp 0x0.75+0.75+0.008
a.pam -unsharp 0.25x0.25+8+0.065
a.pam -unsharp 0x5+2+0
a.pam -unsharp 2
logo.pam -unsharp 0x2+1+0
logo.pam -channel RGBA -unsharp 0x2+1+0
deep.pam -channel G -unsharp 0x2+1+0
a.pam -convolve 1,2,1,2,4,2,1,2,1
a.pam -convolve 0,-1,0,-1,5,-1,0,-1,0
a.pam -convolve -1,0,1,-2,0,2,-1,0,1
a.pam -bias 50% -convolve -1,0,1,-2,0,2,-1,0,1
a.pam -convolve '3x1: 1,2,5'
a.pam -convolve '1 2 3 4'
a.pam -channel R -convolve 1,1,1,1,1,1,1,1,1
a.pam -virtual-pixel black -convolve 1,1,1,1,1,1,1,1,1
a.pam -define convolve:scale=0.5 -convolve 1,1,1,1,1,1,1,1,1
logo.pam -convolve 1,1,1,1,1,1,1,1,1
logo.pam -convolve 0,-1,0,-1,5,-1,0,-1,0
a.pam -morphology Erode Diamond
a.pam -morphology Erode:3 Square
a.pam -morphology Open Octagon:3
a.pam -morphology Open:2 Plus
a.pam -morphology Close Disk
a.pam -morphology Smooth Cross:1
a.pam -morphology Edge Diamond
a.pam -morphology EdgeIn Diamond
a.pam -morphology EdgeOut Diamond
a.pam -morphology TopHat Disk:3
a.pam -morphology BottomHat Disk:3
a.pam -morphology Dilate Rectangle:6x1
a.pam -morphology Erode '3x1+0+0: 1,-,1'
logo.pam -morphology Dilate Disk:2
logo.pam -channel A -morphology Dilate Disk:2
logo.pam -channel RGBA -morphology Erode Disk:2
a.pam -morphology Convolve Gaussian:0x2
a.pam -morphology Convolve '2x2: 0.1,0.2,0.3,0.4'
a.pam -morphology Correlate '3x1: 0.1,0.2,0.7'
a.pam -define convolve:scale=! -morphology Convolve Disk:3
a.pam -define convolve:scale=50%! -bias 50% -morphology Convolve '3x3: -1,0,1,-2,0,2,-1,0,1'
a.pam -motion-blur 0x5+30
a.pam -motion-blur 10x3-120
logo.pam -motion-blur 0x3+90
logo.pam -channel RGBA -motion-blur 0x3+90
a.pam -radial-blur 10
a.pam -rotational-blur 45
a.pam -virtual-pixel black -radial-blur 30
logo.pam -radial-blur 30
logo.pam -channel RGBA -radial-blur 30
a.pam -median 3
a.pam -median 1
a.pam -median 2
a.pam -median 0
a.pam -median 5x3
a.pam -median 4
deep.pam -median 7
logo.pam -median 5
logo.pam -channel RGBA -median 5
a.pam -channel R -median 5
a.pam -virtual-pixel black -median 5
a.pam -noise 3
a.pam -noise 2
a.pam -noise 1
b.pam -noise 5
a.pam -statistic Minimum 3x3
a.pam -statistic Maximum 4x2
a.pam -statistic Mean 5x4
a.pam -statistic Mode 5
a.pam -statistic Gradient 3
a.pam -statistic StandardDeviation 3
a.pam -statistic RMS 3
a.pam -despeckle
deep.pam -despeckle
grey.pam -despeckle
logo.pam -despeckle
a.pam -enhance
b.pam -enhance
grey.pam -enhance
logo.pam -enhance
a.pam -edge 1
a.pam -edge 0
a.pam -edge 2
a.pam -edge 0.5
grey.pam -edge 3
a.pam -colorspace Gray -edge 1 -negate
a.pam -emboss 1
a.pam -emboss 0x1
a.pam -emboss 2x0.7
a.pam -emboss 0x3
grey.pam -emboss 2
a.pam -charcoal 1
a.pam -charcoal 2
a.pam -charcoal 0x2
a.pam -shade 120x45
a.pam +shade 30x30
a.pam -shade 90
logo.pam -shade 120x30
logo.pam +shade 120x30
grey.pam -shade 0x90
logo.pam -background black -shadow 60x3+4+4
logo.pam -background navy -shadow 80x2-5+0
logo.pam -shadow 50
logo.pam -background black -shadow 100x0+0+0
logo.pam -background black -shadow 200x2
logo.pam -background #ff000080 -shadow 80x1.3+2+2
a.pam -background black -shadow 80x3+5+5
a.pam -repage 200x200+10+10 -background black -shadow 80x3+5+5
a.pam -paint 1
a.pam -paint 3
a.pam -paint 0
a.pam -paint 2.5
logo.pam -paint 2
deep.pam -paint 2
a.pam -swirl 90
a.pam -interpolate bicubic -swirl 40
a.pam -swirl -360
a.pam -rotate 90 -swirl 45
logo.pam -swirl 120
a.pam -implode 0.5
a.pam -implode -1
a.pam -implode 2
a.pam -virtual-pixel black -implode 4
grey.pam -rotate 90 -implode 0.3
logo.pam -implode 0.5
a.pam -wave 5x30
a.pam -wave -3.5x17
a.pam -wave 4
a.pam -alpha set -background none -wave 5x30
grey.pam -background red -wave 5x30
logo.pam -wave 5x30
a.pam -lat 15x15
a.pam -lat 15x15-5%
a.pam -lat 10x6+2%
a.pam -lat 9
grey.pam -lat 25x25+1000
b.pam -lat 5x5
grey.pam -statistic Gradient 3x3
grey.pam -statistic RMS 3x3
grey.pam -statistic StandardDeviation 3x5
a.pam -background navy -wave 8x40
a.pam -alpha set -lat 9x9+2%
`;
