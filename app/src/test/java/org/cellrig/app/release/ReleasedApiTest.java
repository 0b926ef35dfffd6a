package org.cellrig.app.release;

import static org.assertj.core.api.Assertions.assertThat;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.model.JApiChangeStatus;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A program written against the last release still compiles and links. japicmp is the judge. */
class ReleasedApiTest {
  @TempDir Path dir;

  @Test
  void everyReleasedClassKeepsItsMembers() throws IOException {
    Path now = ApiJar.write(Modules.onClassPath(), dir.resolve("now.jar"));

    List<JApiClass> compared = compare(Baseline.API, now);

    assertThat(compared)
        .filteredOn(it -> it.getChangeStatus() != JApiChangeStatus.NEW)
        .extracting(JApiClass::getFullyQualifiedName)
        .contains("org.cellrig.app.Main", "org.cellrig.drivers.Channel");
    assertThat(breaks(compared)).as("changes that break the released API").isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          public class A {}                       | class A {}                                | CLASS_REMOVED
          public class A { public void f() {} }   | public class A { void f() {} }            | METHOD_REMOVED
          public class A { public int n; }        | public class A { public long n; }         | FIELD_TYPE_CHANGED
          public record A(int a) {}               | public record A(int a, int b) {}          | CONSTRUCTOR_REMOVED
          public interface A {}                   | public interface A { void f(); }          | METHOD_ADDED_TO_INTERFACE
          public enum A { X, Y }                  | public enum A { X }                       | FIELD_REMOVED
          public class A {}                       | public final class A {}                   | CLASS_NOW_NOT_EXTENDABLE
          public class A implements Cloneable {}  | public class A {}                         | INTERFACE_REMOVED
          """)
  void aBreakIsFound(String before, String after, String found) throws IOException {
    assertThat(breaks("lab", before, after)).anyMatch(it -> it.endsWith(found));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          lab                | public interface A {}              | public interface A { default void f() {} }
          lab                | public record A(int a) {}          | public record A(int a, int b) { public A(int a) { this(a, 0); } }
          lab.internal.topic | public class A { public int n; }   | class A {}
          """)
  void additionsAndInternalChangesPass(String inPackage, String before, String after)
      throws IOException {
    assertThat(breaks(inPackage, before, after)).isEmpty();
  }

  private List<String> breaks(String inPackage, String before, String after) throws IOException {
    return breaks(compare(jarOf(inPackage, before), jarOf(inPackage, after)));
  }

  private Path jarOf(String inPackage, String source) throws IOException {
    Path folder = Files.createTempDirectory(dir, "version");
    Path file = Files.writeString(folder.resolve("A.java"), "package " + inPackage + ";" + source);
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, null, null, "-proc:none", "-cp", folder.toString(), file.toString());
    assertThat(status).isZero();
    return ApiJar.write(List.of(folder), folder.resolve("api.jar"));
  }

  private static List<JApiClass> compare(Path before, Path after) throws IOException {
    JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
    options.setClassPathMode(JarArchiveComparatorOptions.ClassPathMode.TWO_SEPARATE_CLASSPATHS);
    options.setOldClassPath(List.of(before.toString()));
    options.setNewClassPath(List.of(after.toString()));
    options.setNoAnnotations(true);
    return new JarArchiveComparator(options)
        .compare(
            new JApiCmpArchive(Files.readAllBytes(before), "released", "released"),
            new JApiCmpArchive(Files.readAllBytes(after), "now", "now"));
  }

  private static List<String> breaks(List<JApiClass> classes) {
    List<String> found = new ArrayList<>();
    for (JApiClass type : classes) {
      String name = type.getFullyQualifiedName();
      if (type.getChangeStatus() != JApiChangeStatus.NEW && !name.contains(".internal.")) {
        add(found, name, type);
        add(found, name, type.getSuperclass());
        type.getInterfaces().forEach(it -> add(found, name, it));
        type.getConstructors().forEach(it -> add(found, name + " constructor", it));
        type.getMethods().forEach(it -> add(found, name + "." + it.getName() + "()", it));
        type.getFields().forEach(it -> add(found, name + "." + it.getName(), it));
      }
    }
    return found;
  }

  private static void add(List<String> found, String where, JApiCompatibility element) {
    element.getCompatibilityChanges().stream()
        .filter(change -> !change.isBinaryCompatible() || !change.isSourceCompatible())
        .forEach(change -> found.add(where + ": " + change.getType()));
  }
}
