"""Serves registers with pymodbus: registers.py tcp|SERIAL_PORT UNIT:REGISTER=VALUE[f|F]...

A value that ends in f is a float with its low word first, and in F with its high word first.
"""
import asyncio
import struct
import sys

try:
    import serial_asyncio  # noqa: F401 (pymodbus needs it for a serial port)
    from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
    from pymodbus.server.async_io import ModbusSerialServer, ModbusTcpServer
    from pymodbus.transaction import ModbusRtuFramer
except ImportError as error:
    sys.exit(f"missing {error}")


def context(assignments):
    units = {}
    for assignment in assignments:
        unit, register, value = assignment.replace("=", ":").split(":")
        if value[-1] in "fF":
            words = struct.unpack(">HH", struct.pack(">f", float(value[:-1])))
            words = words[::-1] if value[-1] == "f" else words
        else:
            words = [int(value) & 0xFFFF]
        units.setdefault(int(unit), [0] * 17000)[int(register) : int(register) + len(words)] = words
    slaves = {
        unit: ModbusSlaveContext(hr=ModbusSequentialDataBlock(0, words), zero_mode=True)
        for unit, words in units.items()
    }
    return ModbusServerContext(slaves=slaves, single=False)


async def serve(where, registers):
    if where == "tcp":
        server = ModbusTcpServer(registers, address=("127.0.0.1", 0))
        task = asyncio.create_task(server.serve_forever())
        await server.serving
        print(f"ready {server.server.sockets[0].getsockname()[1]};", flush=True)
        await task
    else:
        server = ModbusSerialServer(registers, ModbusRtuFramer, port=where, baudrate=9600)
        await server.start()
        print("ready 0;", flush=True)
        await server.serve_forever()


asyncio.run(serve(sys.argv[1], context(sys.argv[2:])))
