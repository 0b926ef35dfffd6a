<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.cellrig</groupId>
    <artifactId>cellrig</artifactId>
    <version>1.0.0</version>
  </parent>

  <artifactId>cellrig-scheduler</artifactId>
  <description>Runs a campaign: steps, safety, chambers, resume, live estimates, refits and telemetry.</description>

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
      <artifactId>cellrig-schedules</artifactId>
    </dependency>
    <dependency>
      <groupId>jakarta.mail</groupId>
      <artifactId>jakarta.mail-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.eclipse.angus</groupId>
      <artifactId>angus-mail</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.eclipse.paho</groupId>
      <artifactId>org.eclipse.paho.client.mqttv3</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
    <dependency>
      <groupId>io.moquette</groupId>
      <artifactId>moquette-broker</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
