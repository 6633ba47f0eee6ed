package org.gramshare.example.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.micronaut.context.ApplicationContext;
import io.micronaut.grpc.server.GrpcEmbeddedServer;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.Optional;
import java.util.function.IntSupplier;
import org.gramshare.custodian.spi.Grant;
import org.gramshare.shared.identity.AnalystCard;
import org.gramshare.validation.demo.Cohort;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.Researcher;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlatformTest {
  @Test
  void theHostDecidesAccessAndThePolicyAndTheLogStillHold(@TempDir Path folder)
      throws CertificateException {
    Hospital hospital = Hospital.create(folder, "site");
    Researcher alice = Researcher.create(folder, "alice");
    hospital
        .run("publish", Cohort.write(folder.resolve("table.csv"), 1, 500), "--dataset", "icu")
        .ok();
    IntSupplier fetch = () -> alice.fetch(hospital, "icu", folder.resolve("icu.gsr")).status();
    GrpcEmbeddedServer server = Platform.start(hospital.home(), 0);
    try (ApplicationContext context = server.getApplicationContext()) {
      alice.trust(hospital, server.getPort());
      Approvals approvals = context.getBean(Approvals.class);

      assertThat(fetch.getAsInt()).as("a stranger").isEqualTo(3);
      approvals.register(
          "alice",
          (X509Certificate)
              CertificateFactory.getInstance("X.509")
                  .generateCertificate(AnalystCard.read(alice.card()).certificate().newInput()));
      assertThat(fetch.getAsInt()).as("not approved").isEqualTo(3);
      approvals.approve(new Grant("alice", Hospital.STUDY, "icu", Optional.empty()));
      assertThat(fetch.getAsInt()).as("approved").isZero();
      hospital.policy("min-rows: 1000");
      assertThat(fetch.getAsInt()).as("against the policy").isEqualTo(3);
    }
    assertThat(hospital.run("audit", "list", "--analyst", "alice").ok().out())
        .containsSubsequence("refusal", "fetch", "policy: min-rows");
  }
}
