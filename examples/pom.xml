<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.winnow</groupId>
    <artifactId>winnow-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>winnow-examples</artifactId>
  <packaging>pom</packaging>
  <name>Winnow examples</name>
  <description>Small runnable applications, each with a test.</description>

  <modules>
    <module>demo</module>
  </modules>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
  </properties>

  <profiles>
    <profile>
      <id>all-examples</id>
      <activation>
        <activeByDefault>true</activeByDefault>
      </activation>
      <modules>
        <module>boot</module>
        <module>hibernate</module>
        <module>bucket4j</module>
        <module>micrometer</module>
        <module>jmx</module>
        <module>migration</module>
        <module>manual</module>
        <module>cluster</module>
      </modules>
    </profile>
    <!-- Displaces the profile above, so that the demo does not download the other examples' libraries. -->
    <profile>
      <id>demo</id>
    </profile>
  </profiles>
</project>
