package org.gramshare.validation;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.security.SecureRandom;
import java.security.SecureRandomSpi;
import java.security.Security;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;

/**
 * Makes each test's samples and noise the same in every run. The node draws them from {@link
 * SecureRandom} and has no seed to set, so this stands in for the platform's provider, in the
 * tests' JVM alone. {@code -Dgramshare.test.seed=N} gives other draws.
 */
public class SeededRandomness implements TestExecutionListener {
  private static final String RUN = System.getProperty("gramshare.test.seed", "");

  /**
   * Only these packages' draws are seeded: others are made on first use, by whichever test is
   * first.
   */
  private static final List<String> SEEDED =
      List.of("org.gramshare.custodian.publish.", "org.gramshare.custodian.consortium.");

  private static final AtomicLong DRAWS = new AtomicLong();
  private static volatile String test = "";

  static {
    Security.insertProviderAt(new Seeding(), 1);
  }

  @Override
  public void executionStarted(TestIdentifier started) {
    test = started.getUniqueId();
    DRAWS.set(0);
  }

  private static final class Seeding extends Provider {
    private static final long serialVersionUID = 1;

    Seeding() {
      super("Seeding", "1", "Repeatable draws for tests");
      putService(
          new Service(this, "SecureRandom", "Seeded", Source.class.getName(), null, null) {
            @Override
            public Object newInstance(Object unused) throws NoSuchAlgorithmException {
              SecureRandom random = SecureRandom.getInstance("SHA1PRNG");
              if (isForARelease()) {
                random.setSeed((RUN + test + DRAWS.getAndIncrement()).getBytes(UTF_8));
              }
              return new Source(random);
            }
          });
    }

    private static boolean isForARelease() {
      return StackWalker.getInstance()
          .walk(
              frames ->
                  frames
                      .map(StackWalker.StackFrame::getClassName)
                      .filter(
                          name ->
                              !name.startsWith("java.")
                                  && !name.startsWith("sun.")
                                  && !name.startsWith(SeededRandomness.class.getName()))
                      .findFirst())
          .filter(caller -> SEEDED.stream().anyMatch(caller::startsWith))
          .isPresent();
    }
  }

  private static final class Source extends SecureRandomSpi {
    private static final long serialVersionUID = 1;
    private final SecureRandom random;

    Source(SecureRandom random) {
      this.random = random;
    }

    @Override
    protected void engineSetSeed(byte[] seed) {}

    @Override
    protected void engineNextBytes(byte[] bytes) {
      random.nextBytes(bytes);
    }

    @Override
    protected byte[] engineGenerateSeed(int count) {
      return random.generateSeed(count);
    }
  }
}
