package org.gramshare.analyst.bootstrap;

/**
 * The arithmetic of many bootstrap draws at once. Matrices are flat and row-major, with one draw in
 * each column. Every element is a chain of fused multiply-adds in a fixed order, so the two kernels
 * give the same bits, on any vector width.
 */
public interface BatchKernel {
  /** Row counts are padded to a multiple of this. */
  int ROW_STEP = 4;

  /** Widths are padded to a multiple of this. */
  int WIDTH_STEP = 48;

  /** The Vector API kernel if its module is present, and otherwise the scalar one. */
  static BatchKernel best() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return scalar();
    }
    try {
      // By name, so that nothing else is compiled or linked against an incubator module.
      return Class.forName("org.gramshare.analyst.bootstrap.VectorKernel")
          .asSubclass(BatchKernel.class)
          .getDeclaredConstructor()
          .newInstance();
    } catch (ReflectiveOperationException | LinkageError e) {
      return scalar();
    }
  }

  /** The kernel that needs no extra module. */
  static BatchKernel scalar() {
    return new ScalarKernel();
  }

  /** Rounds up to a multiple of a step. */
  static int padded(int size, int step) {
    return (size + step - 1) / step * step;
  }

  /** C += AB, where A is rows × inner, B is inner × width, and inner is a multiple of 4. */
  void multiplyAdd(float[] a, float[] b, float[] c, int rows, int inner, int width);
}
