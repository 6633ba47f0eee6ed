package org.gramshare.custodian.service;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.Iterator;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.gramshare.custodian.node.Audit;
import org.gramshare.custodian.node.Caller;
import org.gramshare.custodian.node.Deliveries;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.identity.Names;
import org.gramshare.v1.ConsistencyRequest;
import org.gramshare.v1.ConsistencyResponse;
import org.gramshare.v1.CustodianGrpc;
import org.gramshare.v1.FetchRequest;
import org.gramshare.v1.ListDatasetsRequest;
import org.gramshare.v1.ListDatasetsResponse;
import org.gramshare.v1.ReleasePart;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The three RPCs. The cause of a fault goes to the node's own log, and never crosses the wire. */
final class CustodianService extends CustodianGrpc.CustodianImplBase {
  private static final Logger LOG = LoggerFactory.getLogger(CustodianService.class);

  private final Deliveries deliveries;
  private final Audit audit;
  private final Admission admission;

  CustodianService(Deliveries deliveries, Audit audit, Admission admission) {
    this.deliveries = deliveries;
    this.audit = audit;
    this.admission = admission;
  }

  @Override
  public void listDatasets(
      ListDatasetsRequest request, StreamObserver<ListDatasetsResponse> response) {
    answer(response, () -> deliveries.list(Admission.CALLER.get()));
  }

  @Override
  public void proveConsistency(
      ConsistencyRequest request, StreamObserver<ConsistencyResponse> response) {
    answer(
        response,
        () ->
            audit
                .consistencyProof(request.getOldSize(), request.getNewSize())
                .map(proof -> ConsistencyResponse.newBuilder().addAllProof(proof).build())
                .orElseThrow(
                    () -> invalid("The sizes must satisfy 1 <= old <= new <= the log's size.")));
  }

  @Override
  public void fetch(FetchRequest request, StreamObserver<ReleasePart> response) {
    Caller caller = Admission.CALLER.get();
    try {
      if (!Names.isValid(request.getDataset()) || !Names.isValid(request.getStudy())) {
        throw invalid("The dataset or the study is not a valid name.");
      }
      if (request.getNonce().size() < 16 || request.getNonce().size() > 64) {
        throw invalid("The nonce must be 16 to 64 bytes long.");
      }
      Iterator<ReleasePart> parts =
          deliveries.fetch(
              caller,
              request.getStudy(),
              request.getDataset(),
              request.getNonce(),
              () -> admission.chargeRefusal(caller));
      LOG.atInfo()
          .addKeyValue("analyst", caller.name())
          .addKeyValue("study", request.getStudy())
          .addKeyValue("dataset", request.getDataset())
          .log("Fetch");
      stream(parts, response);
    } catch (RuntimeException e) {
      response.onError(status(e));
    }
  }

  /** Reads a chunk only when the analyst is ready for it, so a slow reader holds little memory. */
  static void stream(Iterator<ReleasePart> parts, StreamObserver<ReleasePart> observer) {
    ServerCallStreamObserver<ReleasePart> response =
        (ServerCallStreamObserver<ReleasePart>) observer;
    AtomicBoolean ended = new AtomicBoolean();
    response.setOnCancelHandler(() -> ended.set(true));
    response.setOnReadyHandler(
        () -> {
          try {
            while (!ended.get() && response.isReady()) {
              response.onNext(parts.next());
              if (!parts.hasNext()) {
                ended.set(true);
                response.onCompleted();
              }
            }
          } catch (RuntimeException e) {
            ended.set(true);
            response.onError(status(e));
          }
        });
  }

  private static <T> void answer(StreamObserver<T> response, Supplier<T> work) {
    try {
      response.onNext(work.get());
      response.onCompleted();
    } catch (RuntimeException e) {
      response.onError(status(e));
    }
  }

  private static Rejection invalid(String description) {
    return new Rejection(Status.INVALID_ARGUMENT, description);
  }

  private static StatusRuntimeException status(RuntimeException failure) {
    if (failure instanceof Rejection rejection) {
      return rejection;
    }
    GramshareException.Kind kind =
        failure instanceof GramshareException known ? known.kind() : null;
    if (kind == GramshareException.Kind.REFUSED) {
      LOG.atInfo().addKeyValue("reason", failure.getMessage()).log("Refusal");
      return Status.PERMISSION_DENIED.withDescription(failure.getMessage()).asRuntimeException();
    }
    LOG.atError().addKeyValue("cause", failure.toString()).log("Cannot serve a request");
    return kind == GramshareException.Kind.UNVERIFIED
        ? Status.DATA_LOSS
            .withDescription("The node's own records fail verification.")
            .asRuntimeException()
        : Status.UNAVAILABLE
            .withDescription("The node has a fault. Its steward can see the cause.")
            .asRuntimeException();
  }
}
