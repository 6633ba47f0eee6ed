package org.gramshare.custodian.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.gramshare.custodian.node.Caller;
import org.gramshare.custodian.spi.AccessDecisions;
import org.gramshare.custodian.spi.Grant;
import org.junit.jupiter.api.Test;

/** The limits, on a clock that the test moves. */
class AdmissionTest {
  private static final Caller ALICE = new Caller("alice", "a");

  private final AtomicLong nanos = new AtomicLong();
  private final Admission admission =
      new Admission(
          new AccessDecisions() {
            @Override
            public Optional<String> identify(X509Certificate certificate) {
              return Optional.empty();
            }

            @Override
            public List<Grant> grants(String analyst) {
              return List.of();
            }
          },
          new NodeMetrics(),
          nanos::get);

  @Test
  void oneAnalystCannotTakeEveryStream() {
    IntStream.range(0, Admission.STREAMS_PER_ANALYST)
        .forEach(i -> assertThat(admission.admit(ALICE)).isEmpty());

    assertThat(admission.admit(ALICE)).contains("You are at the limit of 64 requests at once.");
    assertThat(admission.admit(new Caller("bob", "b"))).isEmpty();
    admission.leave(ALICE);
    assertThat(admission.admit(ALICE)).isEmpty();
  }

  @Test
  void theNodeHasALimitOfItsOwn() {
    IntStream.range(0, Admission.STREAMS)
        .forEach(i -> assertThat(admission.admit(new Caller("analyst" + i, ""))).isEmpty());

    assertThat(admission.admit(ALICE))
        .contains("The node is at its limit of 256 requests at once.");
  }

  @Test
  void aBurstIsAllowedAndThenTheRate() {
    for (int i = 0; i < Admission.CALL_BURST; i++) {
      assertThat(admission.admit(ALICE)).isEmpty();
      admission.leave(ALICE);
    }

    assertThat(admission.admit(ALICE)).contains("You are over the limit of 200 requests a second.");
    nanos.addAndGet(10_000_000);
    assertThat(admission.admit(ALICE)).isEmpty();
  }

  @Test
  void refusalsCannotFillTheLog() {
    IntStream.range(0, Admission.REFUSALS_PER_HOUR).forEach(i -> admission.chargeRefusal(ALICE));

    assertThatThrownBy(() -> admission.chargeRefusal(ALICE))
        .hasMessageContaining("RESOURCE_EXHAUSTED");
  }
}
