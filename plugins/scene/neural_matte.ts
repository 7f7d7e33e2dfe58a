import { defineMatte, type Matte, parameter, type Run, UsageError } from "../../lib/plugin_api.ts";
import type { MaskModel, Scaling } from "./onnx.ts";

/** The model of each run, which is loaded once and ends with it. */
const models = new WeakMap<Run, Promise<MaskModel>>();

/** The model that the matte's options name. */
export function modelOf(run: Run, { model, scaling }: { model?: string; scaling?: Scaling }): Promise<MaskModel> {
  if (model === undefined) throw new UsageError("the neural matte needs a model: give --matte-model FILE.onnx");
  if (!models.has(run)) {
    const loading = import("./onnx.ts").then(({ loadModel }) => loadModel(model, scaling, run.threads));
    models.set(run, loading);
    run.own({ [Symbol.dispose]: () => void loading.then((loaded) => loaded.release(), () => {}) });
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
    const model = await modelOf(run, options);
    return reconcile(resize(await model.predict(resize(frame, model)), frame).data as Uint8Array);
  },
});
