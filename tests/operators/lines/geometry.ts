// Command lines, without their output, for sizes, cuts, edges and turns.

/** Within one level of ImageMagick. */
export const EXACT = `
a.pam -resize 50%
a.pam -resize 37x
a.pam -resize 200x200
a.pam -resize 20x150!
a.pam -resize 50x50^
a.pam -resize 10000@
a.pam -resize 10000@>
a.pam -resize 50%x150%
a.pam -resize 200x50>
a.pam -resize 200x200<
a.pam -resize 200x50<
a.pam -resize 200x50!>
a.pam -resize 1x1!
a.pam -resize x50%
a.pam -resize 50x%
a.pam -resize 100%
b.pam -resize 43%
a.pam -threshold 50% -resize 71x40!
a.pam -threshold 50% -resize 50x55!
a.pam -threshold 50% -filter Lanczos -resize 201x80!
logo.pam -channel RGBA -threshold 50% +channel -filter Lanczos -resize 150x70!
logo.pam -channel RGBA -threshold 50% +channel -filter Lanczos -resize 70x150!
a.pam -define sample:offset=25 -sample 25%
a.pam -define sample:offset=0x100 -sample 30%
a.pam -filter Gaussian -define filter:sigma=1 -resize 50%
a.pam -filter Cubic -define filter:b=0 -define filter:c=0.75 -resize 150%
a.pam -filter Cubic -define filter:c=0.4 -resize 150%
a.pam -filter Sinc -define filter:window=Hann -define filter:lobes=4 -resize 70%
a.pam -filter Lanczos -define filter:blur=0.85 -define filter:lobes=4 -distort SRT 0.7,10
a.pam -distort Resize 50%
a.pam -set background red -extent 120x80
b.pam -filter Box -resize 60%
b.pam -filter Box -resize 250%
b.pam -filter Point -resize 60%
b.pam -filter Point -resize 50%
b.pam -filter Point -resize 150%
b.pam -filter Gaussian -resize 60%
b.pam -filter Triangle -resize 160%
b.pam -filter Hermite -resize 160%
b.pam -filter Quadratic -resize 60%
b.pam -filter Spline -resize 60%
b.pam -filter Triangle -define filter:support=2 -resize 60%
deep.pam -resize 50%
deeplogo.pam -resize 70%
grey.pam -resize 50%
a.pam -thumbnail 10x10
a.pam -thumbnail 40x40
a.pam -resize 900x600! -thumbnail 40x40
a.pam -scale 50%
a.pam -scale 37%
a.pam -scale 250%
logo.pam -scale 37%
a.pam -sample 37%
a.pam -sample 50%
a.pam -sample 250%
a.pam -resample 36
a.pam -magnify
b.pam -threshold 50% -magnify
logo.pam -magnify
a.pam -crop 40x30+10+5
a.pam -crop 40x30-10-5
a.pam -crop 40x30+80+50
a.pam -crop 40x30+200+5
a.pam -crop 40x30
a.pam -crop 40
a.pam -crop 40x
a.pam -crop x30
a.pam -crop 40x0+5+5
a.pam -crop +10+5
a.pam -crop -10-5
a.pam -crop 50%
a.pam -crop 33%x50%
a.pam -crop 3x2@
a.pam -crop 3x2+4+4@
a.pam -crop 3x2-4-4@
a.pam -crop 3x2+4+4@!
a.pam -crop 5x1@
a.pam -crop 40x30+10+5!
a.pam -crop 40x30-10-5!
a.pam -gravity center -crop 41x31+0+0
a.pam -gravity center -crop 41x31
a.pam -gravity center -crop 50%
a.pam -gravity center -crop 75x50%+0+0
grey.pam -gravity center -crop 40x30+0+0
grey.pam -gravity center -crop 41x31+3-2
a.pam -gravity southeast -crop 41x31+3+2
a.pam -gravity south -crop x31+0+0
a.pam -gravity east -crop 30x+0+0
a.pam -gravity southeast -crop +10+5
a.pam -gravity center -crop 1:1
a.pam -gravity center -crop 16:9 +repage
a.pam -crop 60x40+10+5 -crop 30x20+20+10
a.pam -crop 60x40+10+5 -crop 30x20
a.pam -crop 60x40+10+5 -gravity center -crop 30x20+0+0
a.pam -crop 60x40+10+5 -crop 50%x50%+0+0
a.pam -crop 60x40+10+5 -resize 50%
a.pam -crop 60x40+10+5 -rotate 90
a.pam -crop 60x40+10+5 -rotate 180
a.pam -crop 60x40+10+5 -flip
a.pam -crop 60x40+10+5 -flop
a.pam -crop 60x40+10+5 -rotate 20
a.pam -crop 60x40+10+5 -border 3
a.pam -crop 60x40+10+5 -extent 80x80
a.pam -crop 60x40+10+5 -shave 3x3
a.pam -crop 60x40+10+5 -chop 3x3
a.pam -crop 60x40+10+5 -splice 3x3
a.pam -crop 60x40+10+5 -thumbnail 30
a.pam -crop 60x40+10+5 -distort SRT 10
a.pam -crop 60x40+10+5 +distort SRT 10
a.pam -repage 200x200+5+5
a.pam -repage +5+5
a.pam -repage +5+5 -repage +3+3!
a.pam -repage 0x0+5+5
a.pam -repage 120
a.pam -shave 5
a.pam -shave 5x0
a.pam -shave x5
a.pam -shave 10%
a.pam -shave 10x20%
a.pam -chop 10x5
a.pam -chop x10
a.pam -chop 10x5+20+20
a.pam -chop 10%x20%
a.pam -gravity south -chop 0x10
a.pam -gravity east -chop 10x0
a.pam -gravity center -chop 11x7
a.pam -gravity southeast -chop 11x7+3+3
a.pam -splice 10x5
a.pam -splice x10
a.pam -splice 10%x10%
a.pam -background red -splice 10x5+20+20
a.pam -gravity center -splice 11x7
grey.pam -gravity center -background blue -splice 10x6+3+2
a.pam -gravity north -splice 4x7
a.pam -gravity east -splice 11x4
a.pam -gravity southeast -background none -splice 11x7+3+2
a.pam -gravity southwest -splice 11x7
logo.pam -splice 5x5+10+10
a.pam -extent 120x80
a.pam -extent 120
a.pam -extent 120x
a.pam -extent x100
a.pam -extent 50x40+10+10
a.pam -extent 120x80-10-10
a.pam -extent 150%
a.pam -gravity center -extent 150%x120%
a.pam -gravity center -extent 121x81
grey.pam -gravity center -background red -extent 100x100
grey.pam -gravity center -extent 40x40
a.pam -gravity southeast -background none -extent 121x81+3+3
a.pam -gravity center -extent 1:1
a.pam -gravity center -extent 3:1
logo.pam -gravity center -extent 60x60
logo.pam -background none -gravity center -extent 60x60
logo.pam -background #00ff0080 -extent 60x60
logo.pam -compose copy -background red -extent 60x60
logo.pam -compose src -background red -extent 60x60
logo.pam -trim
logo.pam -fuzz 30% -trim
b.pam -fuzz 10% -trim
a.pam -fuzz 25% -trim
a.pam -border 5 -trim
a.pam -border 5
a.pam -border 5x0
a.pam -border x5
a.pam -border 5x
a.pam -border 10%
a.pam -border 10%x5%
a.pam -bordercolor none -border 5
a.pam -bordercolor #ff000080 -border 5
grey.pam -bordercolor red -border 5
logo.pam -bordercolor red -border 5
logo.pam -bordercolor none -border 5
logo.pam -compose copy -bordercolor red -border 5
a.pam -frame 8x8+2+2
a.pam -frame 8
a.pam -frame 10x6+3+0
a.pam -mattecolor tomato -frame 10x10+0+5
a.pam -mattecolor tomato -frame 10x10+3
a.pam -frame 10%x10%+1+1
logo.pam -frame 6x6+2+2
logo.pam -bordercolor none -frame 6x6+2+2
logo.pam -compose copy -frame 6x6+2+2
a.pam -raise 5
a.pam +raise 5x8
logo.pam -raise 5
deep.pam -raise 3x6
a.pam -rotate 7
b.pam -rotate 7
b.pam -rotate 45
b.pam -background black -rotate -30
b.pam -background none -rotate 100
b.pam -rotate 270
b.pam -rotate 90>
b.pam -rotate -90<
b.pam -rotate 0.3
b.pam -rotate 360
logo.pam -background none -rotate 30
grey.pam -background red -rotate 30
deep.pam -rotate 200
b.pam -filter point -rotate 30
b.pam -filter point -interpolate nearest-neighbor -rotate 30
b.pam -shear 20
b.pam -shear 20x0
b.pam -shear 0x20
b.pam -shear -15x10
b.pam -background none -shear 10x30
logo.pam -background none -shear 10x0
a.pam -roll +10+5
a.pam -roll -10-200
a.pam -roll +50%+0
a.pam -roll +10
a.pam -roll 10x5
b.pam -affine 1,0.2,0.1,1,0,0 -transform
b.pam -affine 2,0,0,2,5,5 -transform
b.pam -background red -affine 0.5,0.2,-0.2,0.5 -transform
b.pam -distort SRT 20
b.pam -distort SRT 0
b.pam -distort SRT 0.5,20
b.pam -distort SRT 2,0
b.pam -distort SRT '10,10 30'
b.pam -distort SRT '10,10 1.5 30'
b.pam -distort SRT '10,10 1.5,0.7 30'
b.pam -distort SRT '10,10 1.5 30 40,20'
b.pam -distort SRT '10,10 1.5,0.8 30 40,20'
b.pam +distort SRT 20
b.pam -virtual-pixel black -distort SRT '1.1 3'
b.pam -virtual-pixel white -distort SRT 30
b.pam -virtual-pixel gray -distort SRT 30
b.pam -virtual-pixel tile -distort SRT 0.6,30
b.pam -virtual-pixel mirror -distort SRT 30
b.pam -virtual-pixel transparent -distort SRT 30
b.pam -alpha set -virtual-pixel transparent +distort SRT 30
b.pam -virtual-pixel background -background red -distort SRT 30
logo.pam -virtual-pixel transparent -distort SRT 0.8,30
b.pam -distort Affine '0,0 5,5 90,0 80,10 0,60 10,50'
b.pam +distort Affine '0,0 5,5 90,0 80,10'
b.pam -distort Affine '0,0 5.5,5'
b.pam +distort AffineProjection 1,0.3,0.2,1,0,0
b.pam -distort Perspective '0,0 10,5 96,0 80,10 96,64 96,64 0,64 0,50'
b.pam -virtual-pixel black +distort Perspective '0,0 10,5 96,0 80,10 96,64 96,64 0,64 0,50'
b.pam -distort Perspective '10,5 0,0 80,10 96,0 96,64 96,64 0,50 0,64'
b.pam -filter point -distort SRT 20
b.pam -filter Lanczos -distort SRT 20
b.pam -filter Triangle -distort SRT 20
b.pam -filter Gaussian -distort SRT 20
b.pam -define distort:viewport=50x50+10+10 -distort SRT 20
b.pam -define distort:scale=2 -distort SRT 20
a.pam -orient RightTop -auto-orient
a.pam -region 40x30+10+10 -flip
a.pam -region 40x30+10+10 -rotate 20
a.pam -region 40x30+10+10 -scale 10% -scale 1000%
a.pam -region 40x30+10+10 -resize 50%
a.pam -interpolative-resize 170%
a.pam -background none -shear 10x20
a.pam -negate -region 40x30+10+10 -negate
a.pam -gamma 2 -region 40x30+10+10 -level 10%,50% -blur 0x2
a.pam -region 40x30+10+10 -negate -flip +region -flop
a.pam -gravity center -region 40x30+0+0 -colorspace gray
logo.pam -region 20x20+10+10 -channel A -negate
deep.pam -flip -flop
a.pam -transpose +repage
deep.pam -transverse +repage
a.pam -resize 4:3
a.pam -resize 150x20!
a.pam -resize 1000@
a.pam -resize 33.3%
b.pam -resize 171%
b.pam -filter Lanczos -resize 171%
b.pam -filter Catrom -resize 60%
b.pam -filter Hann -resize 60%
b.pam -filter Hamming -resize 60%
b.pam -filter Blackman -resize 60%
b.pam -filter Kaiser -resize 60%
b.pam -filter Welch -resize 60%
b.pam -filter Parzen -resize 60%
b.pam -filter Bohman -resize 60%
b.pam -filter Bartlett -resize 60%
b.pam -filter Cosine -resize 60%
b.pam -filter Lagrange -resize 60%
b.pam -filter Jinc -resize 60%
b.pam -filter Sinc -resize 60%
b.pam -filter Lanczos2Sharp -resize 60%
b.pam -filter LanczosSharp -resize 60%
b.pam -define filter:blur=0.8 -resize 60%
b.pam -filter Lanczos -define filter:lobes=4 -resize 60%
logo.pam -resize 50%
logo.pam -resize 230%
logo.pam -filter Lanczos -resize 230%
logo.pam -thumbnail 20x20
a.pam -density 100 -resample 150x50
a.pam -sample 600% -distort SRT 1.3,20
logo.pam -distort Resize 60%
logo.pam -distort Resize 170%
deeplogo.pam -distort Resize 170%
a.pam -shear 20x0
`;
