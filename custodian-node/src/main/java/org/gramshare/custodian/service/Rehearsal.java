package org.gramshare.custodian.service;

import com.google.protobuf.ByteString;
import io.grpc.ManagedChannel;
import io.grpc.Server;
import io.grpc.netty.GrpcSslContexts;
import io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.StreamObserver;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateEncodingException;
import java.security.cert.X509Certificate;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.custodian.spi.AccessDecisions;
import org.gramshare.custodian.spi.Grant;
import org.gramshare.shared.identity.PinnedTrust;
import org.gramshare.shared.identity.TransportKey;
import org.gramshare.shared.signing.Sha256;
import org.gramshare.v1.CustodianGrpc;
import org.gramshare.v1.FetchRequest;
import org.gramshare.v1.ReleasePart;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs what a fetch will run, so that the first analyst does not wait for Java to load and compile
 * it. The fetches are of blank chunks, under keys made for the purpose, from a server of its own on
 * loopback, which is gone before the node says that it listens. The store is only read.
 */
public final class Rehearsal {
  private static final Logger LOG = LoggerFactory.getLogger(Rehearsal.class);

  private static final int FETCHES = 6;

  /** Together, the size of a usual release. */
  private static final int CHUNKS = 16;

  private static final int CHUNK_BYTES = 128 * 1024;
  private static final int SHORT_RECORDS = 30_000;
  private static final int SHORT_RECORD_BYTES = 128;
  private static final int PATIENCE_SECONDS = 30;
  private static final String NAME = "rehearsal";

  private Rehearsal() {}

  /** A failure is only logged: the node serves as well without it, but for the first wait. */
  public static void run(Custodian custodian) {
    try {
      encryptBlanks();
      fetchBlanks();
      for (int i = 0; i < FETCHES; i++) {
        custodian.deliveries(custodian.grants()).rehearse(CHUNKS);
      }
    } catch (IOException | GeneralSecurityException | RuntimeException e) {
      LOG.atWarn().addKeyValue("cause", e.toString()).log("Cannot warm up");
    }
  }

  /**
   * Java uses the processor's own AES and SHA instructions only in methods that it has seen called
   * thousands of times. Real records are so long that this would take dozens of fetches, each
   * several times as slow as it need be.
   */
  private static void encryptBlanks() throws GeneralSecurityException {
    Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
    SecretKeySpec key = new SecretKeySpec(new byte[32], "AES");
    byte[] blank = new byte[SHORT_RECORD_BYTES];
    for (int i = 0; i < SHORT_RECORDS; i++) {
      byte[] counter = ByteBuffer.allocate(12).putInt(i).array();
      cipher.init(Cipher.ENCRYPT_MODE, key, new GCMParameterSpec(128, counter));
      ByteBuffer sealed = ByteBuffer.allocate(cipher.getOutputSize(blank.length));
      cipher.doFinal(ByteBuffer.wrap(blank), sealed);
      Sha256.of(ByteString.copyFrom(sealed.array()));
    }
  }

  /** Returns the bytes fetched. */
  static long fetchBlanks() throws IOException {
    TransportKey node = TransportKey.forNode(NAME);
    TransportKey analyst = TransportKey.forAnalyst(NAME);
    Admission admission =
        new Admission(new Only(analyst.certificate()), new NodeMetrics(), System::nanoTime);
    Server server =
        NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
            .sslContext(PinnedTransport.tls(node, admission))
            .intercept(admission)
            .addService(new Blanks())
            .build()
            .start();
    try {
      long bytes = 0;
      for (int i = 0; i < FETCHES; i++) {
        bytes += fetch(server, clientTls(analyst, node));
      }
      return bytes;
    } finally {
      server.shutdownNow();
    }
  }

  private static SslContext clientTls(TransportKey analyst, TransportKey node) throws IOException {
    return GrpcSslContexts.configure(SslContextBuilder.forClient(), SslProvider.JDK)
        .protocols(TransportKey.PROTOCOL)
        .keyManager(analyst.keyManagers())
        .trustManager(new PinnedTrust(node.certificate()::equals))
        .build();
  }

  private static long fetch(Server server, SslContext tls) {
    ManagedChannel channel =
        NettyChannelBuilder.forAddress(server.getListenSockets().get(0))
            .overrideAuthority(TransportKey.NODE_HOST_NAME)
            .sslContext(tls)
            .build();
    try {
      Iterator<ReleasePart> parts =
          CustodianGrpc.newBlockingStub(channel)
              .withDeadlineAfter(PATIENCE_SECONDS, TimeUnit.SECONDS)
              .fetch(FetchRequest.newBuilder().setDataset(NAME).setStudy(NAME).build());
      long bytes = 0;
      while (parts.hasNext()) {
        bytes += parts.next().getChunk().size();
      }
      return bytes;
    } finally {
      channel.shutdownNow();
    }
  }

  private static final class Blanks extends CustodianGrpc.CustodianImplBase {
    @Override
    public void fetch(FetchRequest request, StreamObserver<ReleasePart> response) {
      ReleasePart blank =
          ReleasePart.newBuilder().setChunk(ByteString.copyFrom(new byte[CHUNK_BYTES])).build();
      CustodianService.stream(Collections.nCopies(CHUNKS, blank).iterator(), response);
    }
  }

  /** Knows one certificate, and grants nothing. */
  private record Only(ByteString known) implements AccessDecisions {
    @Override
    public Optional<String> identify(X509Certificate certificate) {
      try {
        return known.equals(ByteString.copyFrom(certificate.getEncoded()))
            ? Optional.of(NAME)
            : Optional.empty();
      } catch (CertificateEncodingException e) {
        return Optional.empty();
      }
    }

    @Override
    public List<Grant> grants(String analyst) {
      return List.of();
    }
  }
}
