<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dakotaraptor</groupId>
    <artifactId>dakotaraptor</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>fs-image</artifactId>
  <description>easy-fs, its checker and the default disk image.</description>
</project>
