import { defineMatte, type Matte, parameter, type Run, UsageError } from "../../lib/plugin_api.ts";
import type { MaskModel, Scaling } from "./onnx.ts";

/** The model of each run, which is loaded once and ends with it. */
const models = new WeakMap<Run, Promise<MaskModel>>();

function modelOf(run: Run, path: string, scaling: Scaling | undefined): Promise<MaskModel> {
  if (!models.has(run)) {
    const loading = import("./onnx.ts").then(({ loadModel }) => loadModel(path, scaling, run.threads));
    models.set(run, loading);
    run.own({ [Symbol.dispose]: () => void loading.then((model) => model.release(), () => {}) });
  }
  return models.get(run)!;
}

/** Cuts each pose out with a model of the kind that rembg uses, such as IS-Net, U²-Net or BiRefNet. */
export const neuralMatte: Matte = defineMatte({
  name: "neural",
  summary: "A neural network's mask, where it agrees with the motion",
  parameters: {
    model: parameter.text({ syntax: "FILE.onnx", help: "The network" }),
    scaling: parameter.choice({
      choices: ["centred", "imagenet"],
      help: "How it wants its samples; told from its input by default",
    }),
  },
  async refine({ frame, options, run, resize, reconcile }) {
    if (options.model === undefined) {
      throw new UsageError("the neural matte needs a model: give --matte-model FILE.onnx");
    }
    const model = await modelOf(run, options.model, options.scaling);
    return reconcile(resize(await model.predict(resize(frame, model)), frame).data as Uint8Array);
  },
});
