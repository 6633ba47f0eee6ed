package org.gramshare.custodian.service;

import com.google.protobuf.ByteString;
import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.ForwardingServerCall;
import io.grpc.Grpc;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.function.LongSupplier;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import org.gramshare.custodian.node.Caller;
import org.gramshare.custodian.spi.AccessDecisions;
import org.gramshare.shared.signing.Sha256;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Lets in known analysts, within their limits. What it turns away is counted, and not logged. */
final class Admission implements ServerInterceptor {
  static final Context.Key<Caller> CALLER = Context.key("caller");

  /** Each stream holds chunks of a sample, so this bounds the node's memory. */
  static final int STREAMS = 256;

  /** One analyst can take only a quarter of them. */
  static final int STREAMS_PER_ANALYST = 64;

  /** Ten seconds' worth of calls, so that a study of many datasets is not slowed. */
  static final int CALL_BURST = 2_000;

  /** Each fetch is a durable write, so this bounds how fast one analyst can grow the log. */
  static final int CALLS_PER_SECOND = 200;

  /** More than mistakes explain, and too few to bury other entries of the log. */
  static final int REFUSALS_PER_HOUR = 100;

  private static final Logger LOG = LoggerFactory.getLogger(Admission.class);

  private final AccessDecisions decisions;
  private final NodeMetrics metrics;
  private final LongSupplier nanoTime;
  private final Semaphore streams = new Semaphore(STREAMS);
  private final Map<String, Allowance> allowances = new ConcurrentHashMap<>();
  private final TokenBucket complaints;

  private record Allowance(Semaphore streams, TokenBucket calls, TokenBucket refusals) {}

  Admission(AccessDecisions decisions, NodeMetrics metrics, LongSupplier nanoTime) {
    this.decisions = decisions;
    this.metrics = metrics;
    this.nanoTime = nanoTime;
    this.complaints = new TokenBucket(1, 1.0 / 60, nanoTime);
    metrics.watchStreams(() -> STREAMS - streams.availablePermits());
  }

  /** Whether a TLS handshake with this certificate may finish. */
  boolean mayConnect(ByteString certificate) {
    if (identify(certificate).isPresent()) {
      return true;
    }
    metrics.countStranger();
    if (complaints.take()) {
      LOG.atWarn()
          .addKeyValue("key", Sha256.fingerprint(certificate))
          .log("Turned away an unknown certificate");
    }
    return false;
  }

  /** Throws if the analyst has been refused so often that one more would only pad the audit log. */
  void chargeRefusal(Caller caller) {
    if (!allowance(caller).refusals().take()) {
      throw new Rejection(
          Status.RESOURCE_EXHAUSTED,
          "More than " + REFUSALS_PER_HOUR + " of your requests were refused within an hour.");
    }
  }

  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    ServerCall<Q, R> measured = measure(call);
    Optional<Caller> caller = certificate(call).flatMap(this::identify);
    if (caller.isEmpty()) {
      return reject(
          measured, Status.UNAUTHENTICATED.withDescription("The node does not know your card."));
    }
    Optional<String> excess = admit(caller.get());
    if (excess.isPresent()) {
      return reject(measured, Status.RESOURCE_EXHAUSTED.withDescription(excess.get()));
    }
    // gRPC cancels a call's context when the call ends, however it ends.
    Context.current().addListener(unused -> leave(caller.get()), Runnable::run);
    return Contexts.interceptCall(
        Context.current().withValue(CALLER, caller.get()), measured, headers, next);
  }

  /** Takes a stream for the caller, or names the limit that is reached. */
  Optional<String> admit(Caller caller) {
    Allowance allowance = allowance(caller);
    if (!allowance.calls().take()) {
      return Optional.of("You are over the limit of " + CALLS_PER_SECOND + " requests a second.");
    }
    if (!allowance.streams().tryAcquire()) {
      return Optional.of("You are at the limit of " + STREAMS_PER_ANALYST + " requests at once.");
    }
    if (!streams.tryAcquire()) {
      allowance.streams().release();
      return Optional.of("The node is at its limit of " + STREAMS + " requests at once.");
    }
    return Optional.empty();
  }

  void leave(Caller caller) {
    allowance(caller).streams().release();
    streams.release();
  }

  private Allowance allowance(Caller caller) {
    return allowances.computeIfAbsent(
        caller.name(),
        unused ->
            new Allowance(
                new Semaphore(STREAMS_PER_ANALYST),
                new TokenBucket(CALL_BURST, CALLS_PER_SECOND, nanoTime),
                new TokenBucket(REFUSALS_PER_HOUR, REFUSALS_PER_HOUR / 3600.0, nanoTime)));
  }

  private Optional<Caller> identify(ByteString der) {
    try {
      X509Certificate certificate =
          (X509Certificate)
              CertificateFactory.getInstance("X.509").generateCertificate(der.newInput());
      return decisions.identify(certificate).map(name -> new Caller(name, Sha256.fingerprint(der)));
    } catch (CertificateException e) {
      return Optional.empty();
    } catch (RuntimeException e) {
      if (complaints.take()) {
        LOG.atError().addKeyValue("cause", e.toString()).log("Cannot tell who is calling");
      }
      return Optional.empty();
    }
  }

  private static Optional<ByteString> certificate(ServerCall<?, ?> call) {
    SSLSession session = call.getAttributes().get(Grpc.TRANSPORT_ATTR_SSL_SESSION);
    try {
      return session == null
          ? Optional.empty()
          : Optional.of(ByteString.copyFrom(session.getPeerCertificates()[0].getEncoded()));
    } catch (SSLPeerUnverifiedException | CertificateException e) {
      return Optional.empty();
    }
  }

  private <Q, R> ServerCall<Q, R> measure(ServerCall<Q, R> call) {
    long start = nanoTime.getAsLong();
    return new ForwardingServerCall.SimpleForwardingServerCall<>(call) {
      @Override
      public void close(Status status, Metadata trailers) {
        metrics.countCall(
            getMethodDescriptor().getFullMethodName(),
            status.getCode().name(),
            nanoTime.getAsLong() - start);
        super.close(status, trailers);
      }
    };
  }

  private static <Q> ServerCall.Listener<Q> reject(ServerCall<Q, ?> call, Status status) {
    call.close(status, new Metadata());
    return new ServerCall.Listener<>() {};
  }
}
