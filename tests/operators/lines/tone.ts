// Command lines, without their output, for tones, colours and expressions.

/** Within one level of ImageMagick. */
export const EXACT = `
a.pam -level 10%,90%,1.2
a.pam -level 20%
a.pam -level 10000,50000
a.pam -level 10,90%
a.pam -level 10x90%
a.pam -level 0,100%,0.5
a.pam -level 90%,10%
a.pam -level -10%,110%
a.pam -level 50%,50%
a.pam -level ,80%
a.pam +level 20%,70%,1.5
a.pam +level 25%
a.pam -level 20%,70%!
a.pam -channel R -level 10%,60%
grey.pam -channel R -level 10%,60%
grey.pam -channel B -level 10%,60%
grey.pam -channel Gray -level 10%,60%
logo.pam -level 10%,60%
logo.pam -channel A -level 10%,60%
logo.pam -channel A -level 10%,60%,2
logo.pam -channel A +level 10%,60%,2
logo.pam -channel RGBA -level 10%,60%
deep.pam -level 20%,70%,0.8
a.pam +level-colors navy,gold
grey.pam +level-colors navy,gold
a.pam -level-colors gray20,#e0d0c0
a.pam +level-colors ,red
a.pam +level-colors red
a.pam +level-colors 'rgb(0,0,50),rgb(255,200,0)'
a.pam -gamma 1.6
a.pam -gamma 0.4
a.pam -gamma 0
a.pam -gamma 1.7,2.3,1.2
a.pam -gamma 1.7/2.3/1.2
a.pam -gamma 1.7,2.3
a.pam +gamma 2
a.pam -channel G -gamma 2
logo.pam -channel A -gamma 2
a.pam -gamma 0.4 -gamma 2.5
a.pam -gamma 0.45 -resize 50% -gamma 2.2
a.pam -negate
b.pam +negate
logo.pam -negate
logo.pam -channel A -negate
logo.pam -channel RGBA -negate
a.pam -channel RB -negate
a.pam -channel A -negate
a.pam -normalize
deep.pam -normalize
grey.pam -normalize
logo.pam -normalize
b.pam -normalize
deep.pam -channel RGB -normalize
deep.pam -channel R -normalize
deep.pam -channel All -normalize
deeplogo.pam -channel RGBA -normalize
deep.pam -contrast-stretch 0
deep.pam -contrast-stretch 5%
deep.pam -contrast-stretch 5%x10%
deep.pam -contrast-stretch 5x10%
deep.pam -contrast-stretch 100x300
deep.pam -contrast-stretch 100
deep.pam -contrast-stretch 2%x98%
deep.pam -channel RGB -contrast-stretch 1%x1%
grey.pam -contrast-stretch 3%x4%
deep.pam -linear-stretch 2%x3%
deep.pam -linear-stretch 100x100
a.pam -equalize
deep.pam -equalize
grey.pam -equalize
a.pam -channel RGB -equalize
deep.pam -auto-level
deep.pam -channel RGB -auto-level
deep.pam -channel RG,sync -auto-level
logo.pam -auto-level
logo.pam -channel RGBA -auto-level
-size 9x9 xc:gray40 -auto-level
-size 9x9 xc:gray40 -normalize
-size 9x9 xc:#406080 -normalize
-size 9x9 xc:gray40 -equalize
deep.pam -auto-gamma
a.pam -channel RGB -auto-gamma
logo.pam -auto-gamma
grey.pam -auto-gamma
a.pam -contrast
a.pam +contrast
a.pam -contrast -contrast
grey.pam -contrast
a.pam -brightness-contrast 8x15
a.pam -brightness-contrast -20x-30
a.pam -brightness-contrast 20
a.pam -brightness-contrast 0x100
a.pam -brightness-contrast 10%x20%
a.pam -brightness-contrast -10,20
a.pam -channel B -brightness-contrast 10x-20
a.pam -sigmoidal-contrast 3x50%
a.pam -sigmoidal-contrast 10,30%
a.pam -sigmoidal-contrast 5
a.pam -sigmoidal-contrast 5x20000
a.pam -sigmoidal-contrast 4,0%
a.pam +sigmoidal-contrast 6x40%
logo.pam -channel A -sigmoidal-contrast 6x30%
a.pam -modulate 105,130,100
a.pam -modulate 120
a.pam -modulate 100,0
a.pam -modulate 100,100,33
a.pam -modulate 150,250,180
a.pam -modulate 80x120
a.pam -modulate 110%,90%,300%
grey.pam -modulate 120,150,50
logo.pam -modulate 120,150,50
a.pam -define modulate:colorspace=HSB -modulate 120,150,50
a.pam -fill red -colorize 30
a.pam -fill red -colorize 30%
a.pam -colorize 50
a.pam -fill white -colorize 10,20,50
a.pam -fill white -colorize 10/20/50
a.pam -fill white -colorize 10,20
a.pam -fill #00ff0080 -colorize 40
a.pam -fill none -colorize 40
grey.pam -fill blue -colorize 30
logo.pam -fill blue -colorize 100
logo.pam -fill #0000ff40 -colorize 50
logo.pam -fill blue -colorize 50,50,50,50
a.pam -fill red -tint 50
grey.pam -fill goldenrod -tint 100
a.pam -fill white -tint 130
a.pam -fill orange -tint 30,60,90
logo.pam -fill green -tint 60
a.pam -threshold 50%
a.pam -threshold 20000
a.pam -threshold 0
-size 4x1 xc:#800080008000 -threshold 50%
-size 4x1 xc:#800180018001 -threshold 50%
a.pam -threshold 100%
a.pam -threshold -1
grey.pam -threshold 40%
logo.pam -threshold 40%
logo.pam -channel A -threshold 40%
logo.pam -channel RGBA -threshold 40%
a.pam -channel R -threshold 40%
a.pam -channel RGB -threshold 40%
a.pam -channel All -threshold 40%
a.pam -colorspace Gray -threshold 45%
a.pam -blur 0x2 -threshold 45%
a.pam -black-threshold 40%
a.pam -white-threshold 60%
a.pam -black-threshold 40,20,60%
a.pam -channel R -black-threshold 60%
grey.pam -white-threshold 60%
a.pam -solarize 50%
a.pam -solarize 20000
a.pam -channel R -solarize 50%
logo.pam -solarize 30%
a.pam +dither -posterize 4
a.pam -posterize 4
a.pam -posterize 2
a.pam +dither -posterize 2
a.pam -dither None -posterize 136
a.pam -posterize 16
grey.pam -posterize 5
a.pam +dither -channel R -posterize 3
a.pam -colorspace Gray
logo.pam -colorspace Gray
deep.pam -colorspace gray
a.pam -colorspace LinearGray
a.pam -colorspace Rec601Luma
a.pam -colorspace Rec709Luma
a.pam -colorspace RGB
a.pam -colorspace RGB -colorspace Gray
a.pam -colorspace RGB -resize 50% -colorspace sRGB
a.pam -set colorspace RGB -colorspace sRGB
a.pam -set colorspace RGB -colorspace Gray
grey.pam -colorspace RGB
grey.pam -colorspace sRGB
grey.pam -colorspace Lab
a.pam -colorspace Lab
a.pam -colorspace Lab -channel R -auto-level +channel -colorspace sRGB
a.pam -colorspace LCH
a.pam -colorspace XYZ
a.pam -colorspace HSL
a.pam -colorspace HSB
a.pam -colorspace HSV
a.pam -colorspace HCL
a.pam -colorspace HSI
a.pam -colorspace Luv
a.pam -colorspace CMY
a.pam -colorspace YCbCr
a.pam -colorspace Rec709YCbCr
a.pam -colorspace YUV
a.pam -colorspace YIQ
a.pam -colorspace YPbPr
a.pam -colorspace YDbDr
a.pam -colorspace OHTA
a.pam -colorspace HSL -colorspace Lab -colorspace sRGB
a.pam -colorspace HSL -channel G -separate
a.pam -colorspace CMYK -separate
a.pam -channel 0,2 -negate
logo.pam -depth 2
deeplogo.pam -equalize
deeplogo.pam -channel RGBA -equalize
a.pam -colorspace CMYK -channel K -separate
a.pam -colorspace CMYK -colorspace sRGB
a.pam -colorspace HSL -separate -set colorspace HSL -combine -colorspace sRGB
a.pam -colorspace HSL -separate -combine -set colorspace HSL -colorspace sRGB
a.pam -colorspace CMYK -separate -set colorspace CMYK -combine -colorspace sRGB
a.pam -grayscale Rec709Luminance
a.pam -grayscale Rec601Luma
a.pam -grayscale Average
a.pam -grayscale Brightness
a.pam -grayscale Lightness
a.pam -grayscale RMS
a.pam -type Grayscale
logo.pam -type Grayscale
logo.pam -type GrayscaleAlpha
logo.pam -type TrueColor
a.pam -type TrueColorAlpha
a.pam -type Optimize
a.pam +dither -type Bilevel
a.pam +dither -monochrome
b.pam +dither -monochrome
deep.pam +dither -monochrome
grey.pam +dither -monochrome
a.pam -threshold 50% -type Bilevel
a.pam -depth 4
a.pam -depth 1
a.pam -depth 2
a.pam -fuzz 20% -fill navy -opaque white
b.pam -fill red -opaque white
b.pam -fill red +opaque white
b.pam -fuzz 30% -fill none -opaque white
b.pam -alpha set -fuzz 30% -fill none -opaque white
b.pam -alpha set -channel RGBA -fuzz 30% -fill none -opaque white
b.pam -fuzz 30% -fill #ff000080 -opaque white
b.pam -fuzz 30% -channel R -fill black -opaque white
logo.pam -fill red -opaque none
logo.pam -fuzz 30% -fill red -opaque #2060ff
logo.pam -fill white +opaque none
logo.pam -channel RGBA -fill red -opaque none
grey.pam -fuzz 10% -fill red -opaque gray50
a.pam -fuzz 15% -transparent white
a.pam -fuzz 25% +transparent red
a.pam -fuzz 8000 -transparent #404030
logo.pam -fuzz 25% -transparent #2060ff
a.pam -separate
grey.pam -separate
logo.pam -separate
logo.pam -channel RGBA -separate
logo.pam -channel A -separate
logo.pam -channel All -separate
a.pam -channel RGBA -separate
a.pam -channel A -separate
a.pam -channel G -separate
a.pam -separate -swap 0,2 -combine
a.pam -separate -delete 2 -combine
a.pam -separate -delete 2 -channel RB -combine
a.pam -separate -delete 2 -background gray -channel RB -combine
a.pam -separate -delete 1,2 -combine
logo.pam -channel RGBA -separate -combine
logo.pam -channel RGBA -separate +channel -combine
a.pam b.pam a.pam -combine
logo.pam -alpha off
logo.pam -alpha off -alpha on
logo.pam -alpha off -negate -flip -alpha on
logo.pam -alpha off -alpha set
logo.pam -alpha deactivate -alpha activate
logo.pam -alpha opaque
logo.pam -alpha transparent
logo.pam -alpha extract
a.pam -alpha extract
a.pam -alpha copy
logo.pam -alpha copy
grey.pam -background red -alpha shape
logo.pam -background #336699 -alpha remove
logo.pam -background #33669980 -alpha remove
logo.pam -background red -alpha flatten
logo.pam -background red -alpha background -alpha off
logo.pam -alpha associate
logo.pam -alpha disassociate
logo.pam +matte
a.pam -matte -channel A -evaluate set 50%
a.pam -alpha on -channel A -evaluate set 30%
a.pam -channel A -evaluate set 30%
logo.pam -channel A -evaluate multiply 0.4
logo.pam -channel A -evaluate subtract 20%
logo.pam -evaluate multiply 0.4
a.pam -evaluate add 10%
a.pam -evaluate add -5000
a.pam -evaluate subtract 5000
a.pam -evaluate divide 2
a.pam -evaluate divide 0
a.pam -evaluate pow 2
a.pam -evaluate pow 0.5
a.pam -evaluate log 10
a.pam -evaluate exp -2
a.pam -evaluate sin 2
a.pam -evaluate cosine 0.5
a.pam -evaluate min 50%
a.pam -evaluate max 50%
a.pam -evaluate mean 50%
a.pam -evaluate abs -30%
a.pam -evaluate addmodulus 50%
a.pam -evaluate and 61680
a.pam -evaluate or 16384
a.pam -evaluate xor 50%
a.pam -evaluate leftshift 1
a.pam -evaluate rightshift 2
a.pam -evaluate threshold 50%
a.pam -evaluate ThresholdBlack 50%
a.pam -evaluate ThresholdWhite 50%
a.pam -evaluate sum 30%
a.pam -evaluate multiply 2 -evaluate divide 2
a.pam -evaluate multiply 0.1%
a.pam -function polynomial 4,-4,1
a.pam -function sinusoid 3,-90
a.pam -function arcsin 1
a.pam -function arctan 10,.7
a.pam -sepia-tone 80%
a.pam -color-matrix '0 0 1 0 1 0 1 0 0'
a.pam -color-matrix '6x3: 1 0 0 0 0 0.1  0 1 0 0 0 0  0 0 1 0 0 -0.1'
a.pam ( -size 1x20 gradient:navy-gold ) -clut
grey.pam ( -size 1x256 gradient:navy-gold ) -clut
grey.pam ( xc:red xc:green xc:blue +append ) -clut
grey.pam ( xc:red xc:green xc:blue +append ) -interpolate nearest-neighbor -clut
a.pam ( hald:4 -negate -gamma 2 ) -hald-clut
a.pam -ordered-dither o8x8
a.pam -ordered-dither o4x4,3
a.pam -ordered-dither o3x3,6
a.pam -ordered-dither o2x2
a.pam -ordered-dither checks,3
a.pam -ordered-dither threshold,4
a.pam -ordered-dither o8x8,8,8,4
a.pam -ordered-dither 4x4
a.pam -resize 50% -threshold 50%
a.pam -rotate 3 -threshold 50%
a.pam -recolor '0.5 0.5 0 0 1 0 0.2 0 0.8'
deep.pam -clamp
logo.pam -negate -alpha off -negate -flop -alpha on
b.pam -channel RGBA -fuzz 30% -fill none -opaque white
a.pam -fx 'erf(u)'
a.pam b.pam -fx (2*u+v)/3
a.pam -fx 1-u
a.pam -fx u^2
a.pam -fx u*1.5-0.1
a.pam -fx (r+g+b)/3
a.pam -fx intensity
a.pam -fx luma
a.pam -fx luminance
a.pam -fx hue
a.pam -fx saturation
a.pam -fx lightness
a.pam -fx u.g
a.pam -channel R -fx b
a.pam -channel RB -fx 0
a.pam -fx i/w
a.pam -fx j/h*u
a.pam -fx p{w-i-1,j}
a.pam -fx p[-1,0]-p[1,0]+0.5
a.pam -fx p[0.5,0.25]
a.pam -fx p{i/2,j/2}.r
a.pam -virtual-pixel tile -fx p[20,20]
a.pam -virtual-pixel black -fx p[20,20]
a.pam -fx 'u>0.5?1:0'
a.pam -fx 'r>0.5 && g<0.4 ? yellow : u'
a.pam -fx 'r>0.5 || b>0.5'
a.pam -fx 'if(u<0.3,0,u)'
a.pam -fx 'xx=i-w/2; yy=j-h/2; rr=hypot(xx,yy); (.5-rr/70)*1.2+.5'
a.pam -fx 'sin(pi*u)'
a.pam -fx 'abs(u-0.5)*2'
a.pam -fx 'max(r,max(g,b))'
a.pam -fx 'min(u,0.5)'
a.pam -fx 'pow(u,1/2.2)'
a.pam -fx 'sqrt(u)'
a.pam -fx 'floor(u*4)/4'
a.pam -fx 'round(u*4)/4'
a.pam -fx 'int(u*4)/4'
a.pam -fx '(i+j)%2'
a.pam -fx '(i%10)/10'
a.pam -fx 'u%0.3'
a.pam -fx 'mod(i,7)/7'
a.pam -fx 'log(1+9*u)'
a.pam -fx 'ln(1+u)'
a.pam -fx 'exp(u)-1'
a.pam -fx 'u-mean+0.5'
a.pam -fx 'u/maxima'
deep.pam -fx '(u-minima)/(maxima-minima)'
a.pam -fx 'u.mean.r'
a.pam -fx 'standard_deviation'
a.pam -fx '-u+1'
a.pam -fx '-u^2+1'
a.pam -fx '2^-u'
a.pam -fx '2^u^2/4'
a.pam -fx '!(u>0.5)'
a.pam -fx 'u==1'
a.pam -fx 'u!=1'
a.pam -fx '(i&8)/8'
a.pam -fx '(i>>2)/32'
a.pam -fx 'u/0'
a.pam -fx 'u*#ff8000'
a.pam -fx 'rgb(10,200,30)*u'
a.pam -fx 'gray50'
a.pam -fx '1e-1+u'
a.pam -fx 'u*QuantumRange/65535'
a.pam -fx 'atan2(j-h/2,i-w/2)/2/pi+0.5'
a.pam -fx 'channel(0.1,0.5,0.9)'
a.pam -fx 'clamp(u*2)'
a.pam -fx 'gauss(u)'
a.pam -fx 'sign(u-0.5)'
a.pam -fx 'xx=0;while(xx<u,xx=xx+0.25);xx'
a.pam b.pam -fx 'u[1]*u[0]'
a.pam b.pam -fx 'v.p{i,h-j-1}'
a.pam b.pam -fx 'u[-1].g'
a.pam b.pam -fx 'n/4+t'
a.pam grey.pam -fx v
grey.pam a.pam -fx '(u+v)/2'
grey.pam a.pam -fx 'v.p{u*v.w,0}'
grey.pam -fx 'u*red'
logo.pam -fx a
logo.pam -fx 1-u
logo.pam -channel A -fx u/2
logo.pam -channel A -fx a*i/w
logo.pam -channel RGBA -fx p[2,0]
logo.pam -fx p[0.5,0]
logo.pam -fx o
a.pam -alpha set -channel A -fx i/w
a.pam -channel A -fx i/w
a.pam -fx a
a.pam b.pam -alpha set -channel A -fx v.r
deep.pam -depth 8
`;
