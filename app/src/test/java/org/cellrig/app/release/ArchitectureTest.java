package org.cellrig.app.release;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.Location;
import com.tngtech.archunit.lang.ArchRule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarFile;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The directions between modules and between packages, as docs/architecture.md gives them. */
class ArchitectureTest {
  private static final String[] COMMAND_LINE = {"org.cellrig.app", "org.cellrig.app.internal.."};
  private static final String FILES = "org.cellrig.store.files..";

  private static JavaClasses product;

  @BeforeAll
  static void readClasses() throws IOException {
    List<Location> modules = new ArrayList<>();
    for (Path module : Modules.onClassPath()) {
      if (Files.isDirectory(module)) {
        modules.add(Location.of(module));
      } else {
        try (JarFile jar = new JarFile(module.toFile())) {
          modules.add(Location.of(jar));
        }
      }
    }
    product = new ClassFileImporter().importLocations(modules);
  }

  @Test
  void aModuleUsesOnlyThoseBelowIt() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .ensureAllClassesAreContainedInArchitecture()
        .layer("protocols")
        .definedBy("org.cellrig.protocols..")
        .layer("drivers")
        .definedBy("org.cellrig.drivers..")
        .layer("estimation")
        .definedBy("org.cellrig.estimation..")
        .layer("cycler-files")
        .definedBy(FILES)
        .layer("store")
        .definedBy(resideInAnyPackage("org.cellrig.store..").and(not(resideInAnyPackage(FILES))))
        .layer("lab-config")
        .definedBy("org.cellrig.labconfig..")
        .layer("schedules")
        .definedBy("org.cellrig.schedules..")
        .layer("scheduler")
        .definedBy("org.cellrig.scheduler..")
        .layer("service")
        .definedBy(
            "org.cellrig.service..",
            "org.cellrig.app.dashboard..",
            "org.cellrig.app.report..",
            "org.cellrig.app.study..")
        .layer("app")
        .definedBy(COMMAND_LINE)
        .whereLayer("protocols")
        .mayNotAccessAnyLayer()
        .whereLayer("drivers")
        .mayNotAccessAnyLayer()
        .whereLayer("estimation")
        .mayNotAccessAnyLayer()
        .whereLayer("cycler-files")
        .mayOnlyAccessLayers("estimation", "drivers")
        .whereLayer("store")
        .mayOnlyAccessLayers("estimation", "cycler-files")
        .whereLayer("lab-config")
        .mayOnlyAccessLayers("protocols", "drivers")
        .whereLayer("schedules")
        .mayOnlyAccessLayers("protocols", "lab-config")
        .whereLayer("service")
        .mayOnlyBeAccessedByLayers("app")
        .whereLayer("app")
        .mayNotBeAccessedByAnyLayer()
        .check(product);
  }

  /**
   * A promised package and its internals use each other: it calls them, and they take its types.
   */
  @Test
  void neitherThePromisedNorTheInternalPackagesHaveCycles() {
    var internal = resideInAnyPackage("..internal..");
    ArchRule noCycles = slices().matching("org.cellrig.(**)").should().beFreeOfCycles();
    noCycles.check(product.that(internal));
    noCycles.check(product.that(not(internal)));
  }

  @Test
  void onlyTheCommandLineParsesArgumentsOrPrints() {
    noClasses()
        .that()
        .resideOutsideOfPackages(COMMAND_LINE)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("picocli..", "me.tongfei..")
        .orShould()
        .accessField(System.class, "out")
        .orShould()
        .callMethod(System.class, "exit", int.class)
        .check(product);
  }

  @Test
  void estimationTouchesNoFileSocketOrDatabase() {
    noClasses()
        .that()
        .resideInAPackage("org.cellrig.estimation..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.nio.file..", "java.net..", "java.sql..")
        .check(product);
  }

  @Test
  void onlyTheStoreSpeaksSql() {
    classes()
        .that()
        .resideOutsideOfPackage("org.cellrig.store..")
        .should()
        .onlyDependOnClassesThat()
        .resideOutsideOfPackages("java.sql..", "org.sqlite..")
        .check(product);
  }

  @Test
  void everyPackageIsCheckedForNulls() {
    assertThat(product.stream().map(JavaClass::getPackage).distinct())
        .filteredOn(it -> !it.isAnnotatedWith(NullMarked.class))
        .isEmpty();
  }
}
