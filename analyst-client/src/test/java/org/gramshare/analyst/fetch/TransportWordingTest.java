package org.gramshare.analyst.fetch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.grpc.ManagedChannel;
import io.grpc.Server;
import io.grpc.Status;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.StreamObserver;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.gramshare.v1.CustodianGrpc;
import org.gramshare.v1.ListDatasetsRequest;
import org.gramshare.v1.ListDatasetsResponse;
import org.junit.jupiter.api.Test;

/** Against real failures on loopback. AccessTest has a real node reject a certificate. */
class TransportWordingTest {
  private static final class Talkative extends CustodianGrpc.CustodianImplBase {
    @Override
    public void listDatasets(
        ListDatasetsRequest request, StreamObserver<ListDatasetsResponse> answer) {
      answer.onNext(ListDatasetsResponse.newBuilder().setCheckpoint("x".repeat(2_000)).build());
      answer.onCompleted();
    }
  }

  private static Status failureAt(int port) {
    ManagedChannel channel =
        NettyChannelBuilder.forAddress(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), port))
            .usePlaintext()
            .maxInboundMessageSize(1_000)
            .build();
    try {
      return Status.fromThrowable(
          catchThrowable(
              () ->
                  CustodianGrpc.newBlockingStub(channel)
                      .listDatasets(ListDatasetsRequest.getDefaultInstance())));
    } finally {
      channel.shutdownNow();
    }
  }

  @Test
  void aMessageOverTheLimitIsToldFromABusyNodeAndAStoppedOne() throws Exception {
    Server server =
        NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
            .addService(new Talkative())
            .build()
            .start();
    int port = server.getPort();
    try {
      assertThat(TransportWording.messageTooLarge(failureAt(port))).isTrue();
    } finally {
      server.shutdownNow().awaitTermination();
    }
    assertThat(
            TransportWording.messageTooLarge(
                Status.RESOURCE_EXHAUSTED.withDescription("Too many requests.")))
        .isFalse();
    assertThat(TransportWording.rootCause(failureAt(port).getCause()))
        .startsWith("Connection refused");
  }
}
