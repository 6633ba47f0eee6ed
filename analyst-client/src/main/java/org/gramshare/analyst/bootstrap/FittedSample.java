package org.gramshare.analyst.bootstrap;

import java.util.function.Supplier;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.solver.FittedRows;

/**
 * What the bootstrap resamples: one site's aligned sample, at the root.
 *
 * @param realRows n
 * @param dispersion φ, or 1 if none is estimated
 * @param robust whether the real rows' variance K is the robust one
 * @param outcome gives the aligned outcome ỹ, which not every model needs
 */
public record FittedSample(
    String site,
    double realRows,
    FittedRows rows,
    Family family,
    double dispersion,
    boolean robust,
    Supplier<double[]> outcome) {}
