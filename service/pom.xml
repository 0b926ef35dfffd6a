<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.cellrig</groupId>
    <artifactId>cellrig</artifactId>
    <version>1.0.0</version>
  </parent>

  <artifactId>cellrig-service</artifactId>
  <description>What cellrig does, without its command line: the HTTP routes, the dashboard and the report.</description>

  <dependencies>
    <dependency>
      <groupId>org.cellrig</groupId>
      <artifactId>cellrig-protocols</artifactId>
    </dependency>
    <dependency>
      <groupId>org.cellrig</groupId>
      <artifactId>cellrig-drivers</artifactId>
    </dependency>
    <dependency>
      <groupId>org.cellrig</groupId>
      <artifactId>cellrig-estimation</artifactId>
    </dependency>
    <dependency>
      <groupId>org.cellrig</groupId>
      <artifactId>cellrig-store</artifactId>
    </dependency>
    <dependency>
      <groupId>org.cellrig</groupId>
      <artifactId>cellrig-lab-config</artifactId>
    </dependency>
    <dependency>
      <groupId>org.cellrig</groupId>
      <artifactId>cellrig-scheduler</artifactId>
    </dependency>
    <dependency>
      <groupId>io.javalin</groupId>
      <artifactId>javalin</artifactId>
    </dependency>
    <dependency>
      <groupId>org.webjars.npm</groupId>
      <artifactId>uplot</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
    <dependency>
      <groupId>org.yaml</groupId>
      <artifactId>snakeyaml</artifactId>
    </dependency>
    <dependency>
      <groupId>commons-io</groupId>
      <artifactId>commons-io</artifactId>
    </dependency>
    <dependency>
      <groupId>net.java.dev.jna</groupId>
      <artifactId>jna</artifactId>
    </dependency>
    <dependency>
      <groupId>net.java.dev.jna</groupId>
      <artifactId>jna-platform</artifactId>
    </dependency>
  </dependencies>
</project>
