package org.cellrig.drivers.espec;

class EspecSerialTest extends EspecContract {
  @Override
  protected boolean overSerial() {
    return true;
  }
}
