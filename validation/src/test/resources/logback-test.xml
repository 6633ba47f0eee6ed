<!-- Without this, gRPC logs every frame that a client in the tests sends or gets. -->
<configuration>
  <root level="off"/>
</configuration>
