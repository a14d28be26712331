import {
  SeriesAnalysis,
  withoutNumbers,
  type TemperatureRequest,
} from '../src/analyses/temperature/across-temperatures.js';
import type { Series } from '../src/analyses/temperature/series.js';
import { TEMPERATURE_KINDS, type TemperatureResult } from '../src/analyses/temperature/temperature-record.js';
import { isothermSchema, requestedModel } from './isotherm-payload.js';
import type { JobKind } from './job-kind.js';

export const temperatureJob: JobKind<Series, TemperatureRequest, TemperatureResult> = {
  name: 'temperature',
  schema(zod) {
    const { shared: isotherm, spec: request } = isothermSchema(zod);
    return {
      shared: zod
        .object({ isotherms: zod.array(isotherm).min(2), reference: zod.int().nonnegative() })
        .refine(
          ({ isotherms, reference }) => reference < isotherms.length,
          'the reference is not an isotherm',
        ),
      spec: zod.object({ kind: zod.enum(TEMPERATURE_KINDS), requests: zod.array(request).min(2) }),
    };
  },
  open(series) {
    const analysis = new SeriesAnalysis(series);
    return (spec) => analysis.run(requestedModel(spec.requests[0]), spec);
  },
  failed: (series, { kind }, reason) => withoutNumbers(series, kind, 'failed', reason),
};
