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

  <build>
    <plugins>
      <!-- Packs user/bin into the default image with the classes just compiled, inside Maven's own JVM. -->
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <version>3.6.4</version>
        <executions>
          <execution>
            <id>pack-default-image</id>
            <phase>compile</phase>
            <goals>
              <goal>java</goal>
            </goals>
            <configuration>
              <mainClass>dakotaraptor.easyfs.ImagePacker</mainClass>
              <arguments>
                <argument>${project.basedir}/../user</argument>
                <argument>${project.build.outputDirectory}</argument>
              </arguments>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
