package org.cellrig.app.release;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** The promised classes of all modules as one jar of signatures, without any code. */
final class ApiJar {
  /** Fixed, so that the same classes always give the same bytes. */
  private static final LocalDateTime STAMP = LocalDateTime.of(2000, 1, 1, 0, 0);

  private ApiJar() {}

  /** Writes the API that these jars and folders of classes hold between them. */
  static Path write(List<Path> modules, Path jar) throws IOException {
    Map<String, ClassReader> classes = new TreeMap<>();
    for (Path module : modules) {
      if (Files.isDirectory(module)) {
        read(module, classes);
      } else {
        try (FileSystem zip = FileSystems.newFileSystem(module)) {
          read(zip.getPath("/"), classes);
        }
      }
    }
    Map<String, ClassReader> kept = new TreeMap<>();
    classes.forEach(
        (name, type) -> {
          if (reachable(name, classes) && !name.contains("/internal/")) {
            keep(name, classes, kept);
          }
        });
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar))) {
      for (Map.Entry<String, ClassReader> type : kept.entrySet()) {
        ZipEntry entry = new ZipEntry(type.getKey() + ".class");
        entry.setTimeLocal(STAMP);
        out.putNextEntry(entry);
        out.write(signatures(type.getValue()));
      }
    }
    return jar;
  }

  private static void read(Path root, Map<String, ClassReader> classes) throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.filter(it -> it.toString().endsWith(".class")).toList()) {
        ClassReader type = new ClassReader(Files.readAllBytes(file));
        classes.put(type.getClassName(), type);
      }
    }
  }

  /** A class needs its supertypes, promised or not, since it inherits their members. */
  private static void keep(
      String name, Map<String, ClassReader> classes, Map<String, ClassReader> kept) {
    ClassReader type = classes.get(name);
    if (type != null && kept.put(name, type) == null) {
      List<String> needed = new ArrayList<>(List.of(type.getInterfaces()));
      needed.add(type.getSuperName());
      needed.forEach(it -> keep(it, classes, kept));
    }
  }

  /** Whether another package can name this class, which takes every class around it too. */
  private static boolean reachable(String name, Map<String, ClassReader> classes) {
    int nested = name.lastIndexOf('$');
    return visible(classes.get(name).getAccess())
        && (nested < 0 || reachable(name.substring(0, nested), classes));
  }

  private static boolean visible(int access) {
    return (access & (Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED)) != 0;
  }

  private static byte[] signatures(ClassReader type) {
    ClassWriter stub = new ClassWriter(0);
    ClassVisitor visibleMembers =
        new ClassVisitor(Opcodes.ASM9, stub) {
          @Override
          public FieldVisitor visitField(
              int access, String name, String descriptor, String signature, Object value) {
            return visible(access)
                ? super.visitField(access, name, descriptor, signature, value)
                : null;
          }

          @Override
          public MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] thrown) {
            return visible(access)
                ? super.visitMethod(access, name, descriptor, signature, thrown)
                : null;
          }
        };
    type.accept(visibleMembers, ClassReader.SKIP_CODE | ClassReader.SKIP_DEBUG);
    return stub.toByteArray();
  }
}
