"""Has SKiDL write the netlist on standard input as a rebuilder would draw it in KiCad.

The parts get other references and makers' markings, the rails other names, and each chip a
decoupling capacitor. Usage: skidl_board.py KICAD_VERSION OUTPUT
"""
import sys

import skidl

SYMBOLS = {
    "74LS04": ("U", "SN74LS04N"), "74LS08": ("U", "DM74LS08N"), "74LS155": ("U", "HD74LS155P"),
    "74LS174": ("U", "SN74LS174N"), "81LS97": ("U", "DM81LS97AN"), "2102": ("U", "P2102A-4"),
    "MM2316A": ("U", "P2316A"), "INS8060": ("U", "ISP-8A/600N"), "resistor": ("R", "10k"),
    "capacitor": ("C", "27pF"), "crystal": ("Y", "4.000MHz"), "jumper": ("JP", "Jumper"),
    "connector": ("J", "Conn_02x36_Odd_Even"),
}
nets = {}


def net(name):
    name = {"VCC": "+5V", "GND": "GND"}.get(name, "/" + name)
    if name not in nets:
        nets[name] = skidl.Net(name)
    return nets[name]


def place(prefix, value, wiring):
    pins = [skidl.Pin(num=number, name=f"P{number}") for number in wiring]
    part = skidl.Part(name=value, tool=skidl.SKIDL, ref_prefix=prefix, pins=pins, footprint="a:b")
    for pin in part.pins:
        if wiring[str(pin.num)] != "NC":
            pin += net(wiring[str(pin.num)])


parts = []
for line in sys.stdin:
    words = line.split("#")[0].split()
    if words[:1] == ["part"]:
        symbol = ("C", "33uF") if "hold=100ms" in words else SYMBOLS[words[2]]
        parts.append((*symbol, {}))
    elif words and words[0].isdigit():
        parts[-1][2][words[0]] = words[1]

for prefix, value, wiring in parts:
    place(prefix, value, wiring)
    if prefix == "U":
        place("C", "100nF", {"1": "VCC", "2": "GND"})
skidl.generate_netlist(tool="kicad" + sys.argv[1], file_=sys.argv[2])
