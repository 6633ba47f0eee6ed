<!-- Without this, the table readers log every page that they read. -->
<configuration>
  <root level="off"/>
</configuration>
