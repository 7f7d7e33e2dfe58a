// Runs a model that takes one picture and gives one mask, through ONNX Runtime.
import { FileError, type Frame, importPackage, SAMPLE_RANGE } from "../../lib/plugin_api.ts";

// The package's own types would be fetched, with its native libraries of 250 MB, by everyone who type-checks marey.
interface Tensor {
  readonly data: ArrayLike<number>;
  readonly dims: readonly number[];
}

interface Session {
  readonly inputNames: readonly string[];
  readonly outputNames: readonly string[];
  readonly inputMetadata?: readonly { readonly shape?: readonly (number | string)[] }[];
  run(feeds: Record<string, Tensor>, outputs: readonly string[]): Promise<Record<string, Tensor>>;
  release(): Promise<void>;
}

interface Runtime {
  readonly InferenceSession: { create(path: string, options: object): Promise<Session> };
  readonly Tensor: new (type: "float32", data: Float32Array, dims: readonly number[]) => Tensor;
}

/** How a model wants its samples: less a half, as IS-Net does, or by ImageNet's means and deviations. */
export type Scaling = "centred" | "imagenet";

const SCALINGS: Readonly<Record<Scaling, { means: readonly number[]; deviations: readonly number[] }>> = {
  centred: { means: [0.5, 0.5, 0.5], deviations: [1, 1, 1] },
  imagenet: { means: [0.485, 0.456, 0.406], deviations: [0.229, 0.224, 0.225] },
};
/** The side that a model is given if it takes any, and the one that U²-Net takes. */
const USUAL_SIDE = 1024, U2NET_SIDE = 320;

/** A model that is ready to run. */
export interface MaskModel {
  readonly width: number;
  readonly height: number;
  /** The mask of a picture of the model's size, as 8-bit grey. */
  predict(picture: Frame): Promise<Frame>;
  release(): Promise<void>;
}

function planesOf({ data, channels, type, width, height }: Frame, scaling: Scaling): Float32Array {
  const pixels = width * height, planes = new Float32Array(3 * pixels), { means, deviations } = SCALINGS[scaling];
  for (let c = 0; c < 3; c++) {
    const scale = 1 / SAMPLE_RANGE[type] / deviations[c], shift = means[c] / deviations[c];
    for (let p = 0, i = channels < 3 ? 0 : c; p < pixels; p++, i += channels) {
      planes[c * pixels + p] = data[i] * scale - shift;
    }
  }
  return planes;
}

/** Most models give probabilities, and BiRefNet their logarithmic odds. */
function maskOf({ data, dims }: Tensor): Frame {
  const [height, width] = dims.slice(-2), values = Float32Array.from({ length: width * height }, (_, p) => data[p]);
  const areOdds = values.some((value) => value < -0.1 || value > 1.1);
  const bytes = Uint8ClampedArray.from(values, (value) => 255 * (areOdds ? 1 / (1 + Math.exp(-value)) : value));
  return { width, height, channels: 1, type: "u8", meta: {}, data: new Uint8Array(bytes.buffer) };
}

/** Loads a model. Its scaling is told from its input, unless it is given. */
export async function loadModel(path: string, scaling: Scaling | undefined, threads: number): Promise<MaskModel> {
  const loaded = await importPackage<Runtime & { default?: Runtime }>("npm:onnxruntime-node@1.23.2"),
    runtime = loaded.default ?? loaded;
  const session = await runtime.InferenceSession.create(path, { intraOpNumThreads: threads, logSeverityLevel: 3 })
    .catch((error) => {
      throw new FileError(
        `${path}: cannot load it as an ONNX model: ${error instanceof Error ? error.message : error}`,
      );
    });
  const [input] = session.inputNames,
    [output] = session.outputNames,
    shape = session.inputMetadata?.[0]?.shape ?? [1, 3, 0, 0];
  if (session.inputNames.length !== 1 || shape.length !== 4 || shape[1] !== 3) {
    await session.release();
    throw new FileError(
      `${path}: expected a model whose one input is a picture of 1x3xHxW, got ${session.inputNames} of ${
        shape.join("x")
      }`,
    );
  }
  const [height, width] = shape.slice(2).map((side) => typeof side === "number" && side > 0 ? side : USUAL_SIDE);
  const wanted = scaling ?? (width === U2NET_SIDE || input === "input_image" ? "imagenet" : "centred");
  return {
    width,
    height,
    async predict(picture): Promise<Frame> {
      const tensor = new runtime.Tensor("float32", planesOf(picture, wanted), [1, 3, height, width]);
      return maskOf((await session.run({ [input]: tensor }, [output]))[output]);
    },
    release: () => session.release(),
  };
}
