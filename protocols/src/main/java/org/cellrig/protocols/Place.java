package org.cellrig.protocols;

/** Where something was written. Lines count from 1; 0 means the file as a whole. */
public record Place(String file, int line) {
  @Override
  public String toString() {
    return line > 0 ? file + ":" + line : file;
  }
}
