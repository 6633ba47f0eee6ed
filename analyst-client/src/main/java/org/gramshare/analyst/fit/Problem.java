package org.gramshare.analyst.fit;

import java.util.List;
import java.util.stream.Stream;
import org.gramshare.analyst.formula.Design;
import org.gramshare.shared.numeric.Kernels;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * A model on some sites, ready to be solved.
 *
 * @param names of the space's columns
 * @param realRows whether each sample is a subsample of the real rows
 */
record Problem(
    Glm model,
    Design design,
    List<SiteModel> sites,
    ModelSpace space,
    List<String> names,
    boolean realRows) {
  /** The same with the intercept and only these other columns. */
  Problem withOnly(List<Integer> others) {
    return new Problem(
        model,
        design,
        sites,
        space.withOnly(others),
        Stream.concat(Stream.of(0), others.stream()).map(names::get).toList(),
        realRows);
  }

  /** γₖ = Qₖb + oₖ. */
  double[] atSite(Pooling pooling, int site, double[] coefficients) {
    return Kernels.plusScaled(pooling.toPart(site, coefficients), 1, sites.get(site).offset());
  }

  /** The estimates at a root b, from the parts of their covariance. */
  Estimates estimates(
      double[] root,
      RealMatrix ofRealRows,
      RealMatrix ofReleases,
      RealMatrix ofNoise,
      Freedom freedom) {
    return new Estimates(
        space.kept().stream().map(names::get).toList(),
        space.toCoefficients().operate(root),
        ofRealRows.add(ofReleases).add(ofNoise),
        ofReleases,
        ofNoise,
        freedom);
  }

  /** No part of the covariance. */
  RealMatrix nothing() {
    return MatrixUtils.createRealMatrix(space.rank(), space.rank());
  }
}
