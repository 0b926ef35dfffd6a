package org.cellrig.service.internal.autostart;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import com.sun.jna.Structure;
import com.sun.jna.WString;
import com.sun.jna.platform.win32.Advapi32;
import com.sun.jna.platform.win32.Advapi32Util;
import com.sun.jna.platform.win32.Kernel32;
import com.sun.jna.platform.win32.Kernel32Util;
import com.sun.jna.platform.win32.Win32Exception;
import com.sun.jna.platform.win32.WinBase;
import com.sun.jna.platform.win32.WinNT;
import com.sun.jna.ptr.PointerByReference;
import com.sun.jna.win32.StdCallLibrary;
import java.util.function.Supplier;
import org.cellrig.service.InputException;
import org.cellrig.service.internal.os.Windows;

/**
 * A user for a Windows service to run as.
 *
 * @param name as DOMAIN\name, in which a dot stands for this computer
 * @param password is asked for only when it is needed
 */
public record WindowsAccount(String name, Supplier<String> password) {
  private static final int POLICY_CREATE_ACCOUNT = 0x10;
  private static final int POLICY_LOOKUP_NAMES = 0x800;
  private static final int LSA_OBJECT_ATTRIBUTES_BYTES = 48;
  private static final String SERVICE_LOGON = "SeServiceLogonRight";

  /** The part of ntsecapi.h that JNA lacks. */
  interface Lsa extends StdCallLibrary {
    Lsa CALLS = Windows.load("advapi32", Lsa.class);

    int lsaOpenPolicy(Pointer system, Pointer attributes, int access, PointerByReference policy);

    int lsaAddAccountRights(Pointer policy, byte[] sid, LsaString rights, int count);

    int lsaClose(Pointer policy);

    int lsaNtStatusToWinError(int status);
  }

  /** LSA_UNICODE_STRING. */
  @Structure.FieldOrder({"bytes", "capacityBytes", "text"})
  public static final class LsaString extends Structure {
    public short bytes;
    public short capacityBytes;
    public WString text;

    LsaString(String value) {
      bytes = (short) (2 * value.length());
      capacityBytes = (short) (bytes + 2);
      text = new WString(value);
    }
  }

  public WindowsAccount {
    name = name.contains("\\") ? name : ".\\" + name;
  }

  /**
   * Checks the password, and gives the right to log on as a service, which no user has at first.
   */
  String admit() {
    String secret = password.get();
    int split = name.indexOf('\\');
    String domain =
        name.startsWith(".\\") ? Kernel32Util.getComputerName() : name.substring(0, split);
    String user = name.substring(split + 1);
    byte[] sid;
    try {
      sid = Advapi32Util.getAccountByName(domain + "\\" + user).sid;
    } catch (RuntimeException e) {
      throw new InputException("Windows knows no user " + name);
    }
    allowServiceLogon(sid);
    WinNT.HANDLEByReference token = new WinNT.HANDLEByReference();
    if (!Advapi32.INSTANCE.LogonUser(
        user, domain, secret, WinBase.LOGON32_LOGON_SERVICE, 0, token)) {
      throw new InputException(
          "a service cannot log on as "
              + name
              + ": "
              + new Win32Exception(Native.getLastError()).getMessage()
              + " It needs the account's password, not its PIN. If it has none, use --system.");
    }
    Kernel32.INSTANCE.CloseHandle(token.getValue());
    return secret;
  }

  private static void allowServiceLogon(byte[] sid) {
    PointerByReference policy = new PointerByReference();
    try (Memory attributes = new Memory(LSA_OBJECT_ATTRIBUTES_BYTES)) {
      attributes.clear();
      check(
          Lsa.CALLS.lsaOpenPolicy(
              Pointer.NULL, attributes, POLICY_CREATE_ACCOUNT | POLICY_LOOKUP_NAMES, policy));
    }
    try {
      check(Lsa.CALLS.lsaAddAccountRights(policy.getValue(), sid, new LsaString(SERVICE_LOGON), 1));
    } finally {
      Lsa.CALLS.lsaClose(policy.getValue());
    }
  }

  private static void check(int status) {
    if (status != 0) {
      throw new Win32Exception(Lsa.CALLS.lsaNtStatusToWinError(status));
    }
  }
}
