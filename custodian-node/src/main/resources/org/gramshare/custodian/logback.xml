<!-- One JSON object a line, on standard error. A host that embeds the node keeps its own logging. -->
<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder class="ch.qos.logback.classic.encoder.JsonEncoder">
      <withSequenceNumber>false</withSequenceNumber>
      <withNanoseconds>false</withNanoseconds>
      <withThreadName>false</withThreadName>
      <withContext>false</withContext>
      <withMDC>false</withMDC>
      <withArguments>false</withArguments>
    </encoder>
  </appender>
  <logger name="org.gramshare" level="info"/>
  <!-- These would write a line for every stranger's failed handshake. -->
  <logger name="io.netty" level="off"/>
  <!-- It would write a stack trace for each folder that its library cannot be run from. -->
  <logger name="org.sqlite" level="off"/>
  <!-- It would write one for a SAS file that is cut short, ahead of our own message. -->
  <logger name="com.epam.parso" level="off"/>
  <!-- Spark and what it brings would write of every task that is tried again. -->
  <logger name="org.apache" level="off"/>
  <logger name="org.sparkproject" level="off"/>
  <root level="error">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
