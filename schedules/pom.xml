<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.cellrig</groupId>
    <artifactId>cellrig</artifactId>
    <version>1.0.0</version>
  </parent>

  <artifactId>cellrig-schedules</artifactId>
  <description>Protocols as the schedule files of Neware, BioLogic and Maccor cyclers.</description>

  <dependencies>
    <dependency>
      <groupId>org.cellrig</groupId>
      <artifactId>cellrig-protocols</artifactId>
    </dependency>
    <dependency>
      <groupId>org.cellrig</groupId>
      <artifactId>cellrig-lab-config</artifactId>
    </dependency>
  </dependencies>
</project>
