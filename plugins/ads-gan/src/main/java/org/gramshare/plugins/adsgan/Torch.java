package org.gramshare.plugins.adsgan;

import static org.gramshare.shared.Reason.NATIVE_LIBRARY;

import java.nio.file.Path;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.presets.openblas_nolapack;
import org.bytedeco.pytorch.Scalar;
import org.bytedeco.pytorch.Tensor;
import org.bytedeco.pytorch.global.torch;
import org.gramshare.shared.GramshareException;

/**
 * Loads PyTorch, and carries numbers to it and back. A tensor is native memory, which the innermost
 * open {@link org.bytedeco.javacpp.PointerScope} frees.
 */
final class Torch {
  private static final String FOLDER_PROPERTY = "org.bytedeco.javacpp.cachedir";

  private Torch() {}

  /**
   * Unpacks the native libraries from their jars, the first time, and keeps them to one thread. The
   * matrices are too small to gain from more, and sums then have the same order on every run.
   *
   * @throws GramshareException if they are not there for this platform, or cannot be run
   */
  static synchronized void load() {
    // Otherwise JavaCPP asks the system for the process's size at every tensor, and limits it by
    // Java's heap.
    System.getProperties().putIfAbsent("org.bytedeco.javacpp.maxPhysicalBytes", "0");
    try {
      String platform = Loader.getPlatform();
      String library = System.mapLibraryName("jnitorch");
      if (Torch.class.getResource("/org/bytedeco/pytorch/" + platform + "/" + library) == null) {
        throw NATIVE_LIBRARY.error(
            "ads-gan has no PyTorch for this platform, %s, in GRAMSHARE_PLUGINS. If PyTorch's bindings have one, build the plugin with -Djavacpp.platform=%s. Otherwise leave out --generator."
                .formatted(platform, platform));
      }
      Loader.load(torch.class);
      torch.set_num_threads(1);
      openblas_nolapack.blas_set_num_threads(1);
    } catch (NoClassDefFoundError e) {
      throw (e.getCause() instanceof ClassNotFoundException ? incomplete() : unusable()).because(e);
    } catch (LinkageError e) {
      throw unusable().because(e);
    }
  }

  private static GramshareException incomplete() {
    return NATIVE_LIBRARY.error(
        "ads-gan lacks some of its jars. GRAMSHARE_PLUGINS must have all those of plugins/ads-gan/target/lib.");
  }

  private static GramshareException unusable() {
    return NATIVE_LIBRARY.error(
        "PyTorch's libraries cannot be unpacked into %s, or run from there. It may be read-only, mounted noexec, or lack 500 MB. Name another folder with JAVA_OPTS=-D%s=DIR. If that does not help, --debug shows what the system lacks."
            .formatted(
                System.getProperty(
                    FOLDER_PROPERTY,
                    Path.of(System.getProperty("user.home"), ".javacpp", "cache").toString()),
                FOLDER_PROPERTY));
  }

  static Tensor tensor(Batch batch) {
    Tensor tensor = torch.empty(batch.rows(), batch.width());
    tensor.data_ptr_float().put(batch.values());
    return tensor;
  }

  /** A copy of a matrix. */
  static Batch batch(Tensor tensor) {
    Batch batch = new Batch((int) tensor.size(0), (int) tensor.size(1));
    tensor.contiguous().data_ptr_float().get(batch.values());
    return batch;
  }

  static Scalar scalar(double value) {
    return new Scalar(value);
  }

  /** The length of each row. The root's slope at zero is infinite, so it is kept off zero. */
  static Tensor lengths(Tensor rows) {
    return rows.square().sum(1).add(scalar(1e-8)).sqrt();
  }
}
