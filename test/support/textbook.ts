/** Least squares in two columns by the normal equations, as an independent check of the engine. */
export function linearRegression(rows, targets) {
  const total = (term) => rows.reduce((sum, row, i) => sum + term(row, targets[i]), 0);
  const [aa, ab, bb] = [total(([a]) => a * a), total(([a, b]) => a * b), total(([, b]) => b * b)];
  const [ay, by] = [total(([a], y) => a * y), total(([, b], y) => b * y)];
  const determinant = aa * bb - ab * ab;
  const values = [(bb * ay - ab * by) / determinant, (aa * by - ab * ay) / determinant];
  const variance = total(([a, b], y) => (a * values[0] + b * values[1] - y) ** 2) / (rows.length - 2);
  return {
    values,
    stderr: [bb, aa].map((entry) => Math.sqrt((variance * entry) / determinant)),
    correlation: -ab / Math.sqrt(aa * bb),
  };
}
