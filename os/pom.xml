<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dakotaraptor</groupId>
    <artifactId>dakotaraptor</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>os</artifactId>
  <description>The kernel, the tools that watch it, and the command line.</description>

  <dependencies>
    <dependency>
      <groupId>dakotaraptor</groupId>
      <artifactId>vm</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dakotaraptor</groupId>
      <artifactId>fs-image</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.eclipse.collections</groupId>
      <artifactId>eclipse-collections</artifactId>
      <version>13.0.0</version>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
  </dependencies>
</project>
