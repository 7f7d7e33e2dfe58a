// An EXIF block as properties such as `exif:Model`.
import { type Directory, type Entry, TAG, TagReader } from "../../../codecs/exif/directory.ts";
import { memorySource, viewOf } from "../../../core/bytes.ts";
import type { Metadata } from "../../../core/metadata.ts";

/** A tag in hexadecimal, then its name and those of the tags that follow it without a gap. */
const CAMERA_TAGS = `100:ImageWidth,ImageLength,BitsPerSample,Compression 106:PhotometricInterpretation
  10d:DocumentName,ImageDescription,Make,Model,StripOffsets,Orientation 115:SamplesPerPixel
  11a:XResolution,YResolution,PlanarConfiguration 128:ResolutionUnit 131:Software,DateTime 13b:Artist,HostComputer
  13e:WhitePoint,PrimaryChromaticities 211:YCbCrCoefficients,YCbCrSubSampling,YCbCrPositioning,ReferenceBlackWhite
  8298:Copyright 829a:ExposureTime 829d:FNumber 8769:ExifOffset 8822:ExposureProgram 8824:SpectralSensitivity,GPSInfo
  8827:PhotographicSensitivity 8830:SensitivityType,StandardOutputSensitivity,RecommendedExposureIndex,ISOSpeed
  9000:ExifVersion 9003:DateTimeOriginal,DateTimeDigitized 9010:OffsetTime,OffsetTimeOriginal,OffsetTimeDigitized
  9101:ComponentsConfiguration,CompressedBitsPerPixel
  9201:ShutterSpeedValue,ApertureValue,BrightnessValue,ExposureBiasValue,MaxApertureValue,SubjectDistance
  9207:MeteringMode,LightSource,Flash,FocalLength 9214:SubjectArea 927c:MakerNote 9286:UserComment
  9290:SubSecTime,SubSecTimeOriginal,SubSecTimeDigitized
  a000:FlashPixVersion,ColorSpace,PixelXDimension,PixelYDimension,RelatedSoundFile,InteroperabilityOffset
  a20e:FocalPlaneXResolution,FocalPlaneYResolution,FocalPlaneResolutionUnit a214:SubjectLocation,ExposureIndex
  a217:SensingMethod a300:FileSource,SceneType,CFAPattern
  a401:CustomRendered,ExposureMode,WhiteBalance,DigitalZoomRatio,FocalLengthIn35mmFilm,SceneCaptureType,GainControl
  a408:Contrast,Saturation,Sharpness,DeviceSettingDescription,SubjectDistanceRange a420:ImageUniqueID
  a430:CameraOwnerName,BodySerialNumber,LensSpecification,LensMake,LensModel,LensSerialNumber`;

const GPS_TAGS = `0:VersionID,LatitudeRef,Latitude,LongitudeRef,Longitude,AltitudeRef,Altitude,TimeStamp,Satellites
  9:Status,MeasureMode,Dop,SpeedRef,Speed,TrackRef,Track,ImgDirectionRef,ImgDirection,MapDatum,DestLatitudeRef
  14:DestLatitude,DestLongitudeRef,DestLongitude,DestBearingRef,DestBearing,DestDistanceRef,DestDistance
  1b:ProcessingMethod,AreaInformation,DateStamp,Differential`;

/** Further numbers of one tag are left out; a maker's note has thousands. */
const MOST_VALUES = 1024;

function namesOf(table: string): [tag: number, name: string][] {
  return table.split(/\s+/).flatMap((run) => {
    const [first, names] = run.split(":");
    return names.split(",").map((name, i): [number, string] => [parseInt(first, 16) + i, name]);
  });
}

function valueText(tags: TagReader, entry: Entry): string {
  const bytes = tags.bytes(entry), view = viewOf(bytes), { little } = tags;
  if (entry.type === 2) return new TextDecoder().decode(bytes).split("\0")[0];
  const readers: Readonly<Record<number, (i: number) => number | string>> = {
    3: (i) => view.getUint16(2 * i, little),
    4: (i) => view.getUint32(4 * i, little),
    5: (i) => `${view.getUint32(8 * i, little)}/${view.getUint32(8 * i + 4, little)}`,
    6: (i) => view.getInt8(i),
    8: (i) => view.getInt16(2 * i, little),
    9: (i) => view.getInt32(4 * i, little),
    10: (i) => `${view.getInt32(8 * i, little)}/${view.getInt32(8 * i + 4, little)}`,
    11: (i) => view.getFloat32(4 * i, little),
    12: (i) => view.getFloat64(8 * i, little),
  };
  const read = readers[entry.type] ?? ((i: number): number => bytes[i]);
  return Array.from({ length: Math.min(entry.count, MOST_VALUES) }, (_, i) => read(i)).join(", ");
}

/** The tags that have a name here. The orientation is the image's, which options may have changed. */
export function exifProperties({ exif, orientation = 1 }: Metadata): [string, string][] {
  const tags = new TagReader(memorySource(exif!)), first = tags.directory();
  const listed = ({ entries }: Directory, table: string, prefix: string): [string, string][] =>
    namesOf(table).filter(([tag]) => entries.has(tag)).map((
      [tag, name],
    ) => [prefix + name, name === "Orientation" ? `${orientation}` : valueText(tags, entries.get(tag)!)]);
  return [
    ...listed(first, CAMERA_TAGS, "exif:"),
    ...listed(tags.inner(first, TAG.exif), CAMERA_TAGS, "exif:"),
    ...listed(tags.inner(first, TAG.gps), GPS_TAGS, "exif:GPS"),
  ];
}
