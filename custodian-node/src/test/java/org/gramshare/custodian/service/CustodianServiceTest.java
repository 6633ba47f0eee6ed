package org.gramshare.custodian.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.Context;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.gramshare.custodian.node.Caller;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.custodian.spi.AccessDecisions;
import org.gramshare.custodian.spi.Grant;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.signing.Nonces;
import org.gramshare.shared.signing.Passphrase;
import org.gramshare.v1.ConsistencyRequest;
import org.gramshare.v1.FetchRequest;
import org.gramshare.v1.ListDatasetsRequest;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What a caller is told of a failure. */
class CustodianServiceTest {
  private static final String SECRET = "approvals.internal rejected token 4711";
  private static final FetchRequest FETCH =
      FetchRequest.newBuilder().setDataset("icu").setStudy("s").setNonce(Nonces.fresh()).build();

  private Custodian custodian;

  @BeforeEach
  void open(@TempDir Path home) {
    Custodian.init(home, "site", Passphrase.fromEnvironment("GRAMSHARE_TEST_UNSET"));
    custodian = Custodian.open(home);
  }

  @AfterEach
  void close() {
    custodian.close();
  }

  private CustodianService service(AccessDecisions decisions) {
    return new CustodianService(
        custodian.deliveries(decisions),
        custodian.audit(),
        new Admission(decisions, new NodeMetrics(), System::nanoTime));
  }

  private static <Q, R> Status failure(BiConsumer<Q, StreamObserver<R>> call, Q request) {
    List<Status> failures = new ArrayList<>();
    StreamObserver<R> observer =
        new StreamObserver<>() {
          @Override
          public void onNext(R value) {}

          @Override
          public void onError(Throwable failure) {
            failures.add(Status.fromThrowable(failure));
          }

          @Override
          public void onCompleted() {}
        };
    Context.current()
        .withValue(Admission.CALLER, new Caller("alice", "key"))
        .run(() -> call.accept(request, observer));
    assertThat(failures).hasSize(1);
    return failures.get(0);
  }

  static Stream<RuntimeException> faults() {
    return Stream.of(
        new IllegalArgumentException(SECRET),
        new NumberFormatException(SECRET),
        GramshareException.badInput(SECRET),
        Status.INVALID_ARGUMENT.withDescription(SECRET).asRuntimeException());
  }

  @ParameterizedTest
  @MethodSource("faults")
  void theCauseOfAFaultStaysOnTheNode(RuntimeException fault) {
    CustodianService service =
        service(
            new AccessDecisions() {
              @Override
              public Optional<String> identify(X509Certificate certificate) {
                throw fault;
              }

              @Override
              public List<Grant> grants(String analyst) {
                throw fault;
              }
            });

    assertThat(
            List.of(
                failure(service::fetch, FETCH),
                failure(service::listDatasets, ListDatasetsRequest.getDefaultInstance())))
        .allSatisfy(
            status -> {
              assertThat(status.getCode()).isEqualTo(Status.Code.UNAVAILABLE);
              assertThat(status.toString()).doesNotContain(SECRET);
            });
  }

  @Test
  void aBadRequestIsExplained() {
    CustodianService service = service(custodian.grants());

    assertThat(failure(service::fetch, FETCH.toBuilder().clearNonce().build()).toString())
        .contains("INVALID_ARGUMENT", "nonce");
    assertThat(failure(service::fetch, FETCH.toBuilder().setStudy("a b").build()).toString())
        .contains("INVALID_ARGUMENT", "not a valid name");
    assertThat(
            failure(
                    service::proveConsistency,
                    ConsistencyRequest.newBuilder().setOldSize(1).setNewSize(9).build())
                .toString())
        .contains("INVALID_ARGUMENT", "sizes");
  }
}
