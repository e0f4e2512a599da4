import { adamStep, sumOfSquares } from "../engine/calls/optimizer.js";
import type { Kernels } from "../engine/kernels.js";
import type { FloatWeight, StoredWeights, WeightSpec } from "../engine/weights.js";
import type { Model } from "../model/model.js";
import type { RunSettings } from "./settings.js";

const BETA1 = 0.9;
const BETA2 = 0.98;
const EPSILON = 1e-8;
const WARM_UP_SHARE = 0.1;
const LONGEST_WARM_UP = 150;
/** The rate falls to zero over this last share of the steps. */
const DECAY_SHARE = 0.7;
/** The moving average looks back over about this share of the steps so far. */
const AVERAGE_SHARE = 0.1;

/** AdamW with clipping, a warm-up and linear decay, and a moving average of the weights. It updates the model in place. */
export class Optimizer {
  readonly trainable: readonly WeightSpec[];

  /** `state` has `mean:NAME`, `square:NAME` and `average:NAME` for each weight. What it lacks is added. */
  constructor(
    private readonly model: Model,
    private readonly settings: RunSettings,
    private readonly kernels: Kernels,
    readonly state: StoredWeights = new Map(),
  ) {
    this.trainable = model.scorer.specs.filter(({ rateScale }) => rateScale !== 0);
    for (const { name } of this.trainable) {
      const { shape, values } = model.weights.get(name) as FloatWeight;
      for (const part of ["mean", "square", ...(settings.average ? ["average"] : [])]) {
        if (state.has(`${part}:${name}`)) continue;
        state.set(`${part}:${name}`, {
          shape,
          values: part === "average" ? values.slice() : new Float32Array(values.length),
        });
      }
    }
  }

  /**
   * Takes step number `step` (from 0) of `steps`, along the gradients of a sum over `sentences`.
   * Changes nothing and returns false if a gradient is not finite.
   */
  update(gradients: readonly (Float32Array | undefined)[], sentences: number, step: number, steps: number): boolean {
    const { kernels, settings } = this;
    let total = 0;
    for (const gradient of gradients) if (gradient) total += sumOfSquares(kernels, gradient);
    if (!Number.isFinite(total)) return false;
    const scale = Math.min(1 / sentences, settings.clip / Math.sqrt(total));
    const warmUp = Math.min(LONGEST_WARM_UP, Math.ceil(WARM_UP_SHARE * steps));
    const schedule = Math.min((step + 1) / warmUp, 1, (1 - step / steps) / DECAY_SHARE);
    const correction = Math.sqrt(1 - BETA2 ** (step + 1)) / (1 - BETA1 ** (step + 1));
    const averageRate = 1 / (1 + AVERAGE_SHARE * step);
    for (const [at, { name, shape, rateScale = 1 }] of this.trainable.entries()) {
      const gradient = gradients[at];
      if (!gradient) continue;
      const peak = (name.startsWith("encoder.") ? settings.encoderLearningRate : undefined) ?? settings.learningRate;
      const rate = schedule * rateScale * peak;
      const shrink = shape.length > 1 ? 1 - rate * settings.weightDecay : 1;
      const partOf = (part: string): Float32Array => (this.state.get(`${part}:${name}`) as FloatWeight).values;
      adamStep(kernels, {
        gradientScale: scale,
        rate: rate * correction,
        shrink,
        beta1: BETA1,
        beta2: BETA2,
        epsilon: EPSILON,
        averageRate,
        gradient,
        weights: (this.model.weights.get(name) as FloatWeight).values,
        means: partOf("mean"),
        squares: partOf("square"),
        average: settings.average ? partOf("average") : undefined,
      });
    }
    return true;
  }

  /** The model to score and keep. It shares the optimiser's arrays. */
  averaged(): Model {
    const weights = new Map(
      [...this.model.weights].map(([name, weight]) => [name, this.state.get(`average:${name}`) ?? weight]),
    );
    return { ...this.model, weights };
  }
}
