"""What the installer holds. Wine has libraries that Windows lacks, so these tests read the files."""

import io
import pickletools
from collections import Counter

import iced_x86
import pefile
from elftools.elf.constants import SH_FLAGS
from elftools.elf.elffile import ELFFile

from installer import downloads, wheels

PART_OF_WINDOWS = set(
    """advapi32 bcrypt bcryptprimitives comctl32 comdlg32 credui crypt32 dbghelp gdi32 iphlpapi kernel32
    ktmw32 loadperf lz32 mpr msimg32 msvcrt mswsock netapi32 ntdll ntdsapi odbc32 ole32 oleacc oleaut32 pdh
    propsys rasapi32 rpcrt4 secur32 sfc shell32 urlmon user32 userenv uxtheme version winhttp wininet winspool
    ws2_32 wtsapi32""".split()
)
FIRST_64_BIT = set("INTEL8086 INTEL186 INTEL286 INTEL386 INTEL486 X64 CMOV MULTIBYTENOP SSE SSE2".split())
WITH_AVX2 = set("SSE3 SSSE3 SSE4_1 SSE4_2 POPCNT AVX AVX2 BMI1 BMI2 F16C FMA LZCNT MOVBE".split())
IMPORTS = pefile.DIRECTORY_ENTRY["IMAGE_DIRECTORY_ENTRY_IMPORT"]


def test_every_library_that_a_program_file_needs_is_there_and_new_enough(laid_out):
    files = [path for path in laid_out.rglob("*") if path.suffix in (".dll", ".pyd", ".exe")]
    present = PART_OF_WINDOWS | {path.stem.lower() for path in files}
    with pefile.PE(laid_out / "msvcp140.dll") as runtime:
        runtime_release = runtime.VS_FIXEDFILEINFO[0].FileVersionMS & 0xFFFF
    need_the_runtime = set()
    for path in files:
        with pefile.PE(path, fast_load=True) as file:
            file.parse_data_directories([IMPORTS])
            entries = getattr(file, "DIRECTORY_ENTRY_IMPORT", [])
            needed = {entry.dll.decode().lower().rpartition(".")[0] for entry in entries}
            assert not {name for name in needed - present if not name.startswith("api-ms-win-")}, path
            if "msvcp140" in needed:
                need_the_runtime.add(path.name)
                # A runtime that is older than the compiler loads, and then crashes CP-SAT.
                assert file.OPTIONAL_HEADER.MinorLinkerVersion <= runtime_release, path
    assert "ortools.dll" in need_the_runtime


def test_every_part_has_its_licence(laid_out, work):
    text = (laid_out / "LICENSE.txt").read_text(encoding="utf-8-sig")
    assert "PYTHON SOFTWARE FOUNDATION LICENSE" in text
    for wheel in downloads.fetch(downloads.PINS / "wheels.txt", work / "downloads"):
        name, terms = wheels.licence(wheel)
        assert f"\n{name}\n" in text
        # graphlay only names its licence. The text of Apache 2.0 is there from other parts.
        assert len(terms) > 500 or ("Apache-2.0" in terms and "Apache License" in text), name


def machine_code(file):
    """The object file is a constant of the pickle, which follows the checksum."""
    constants = (given for _, given, _ in pickletools.genops(file.read_bytes()[32:]))
    elf = ELFFile(io.BytesIO(next(c for c in constants if isinstance(c, bytes) and c.startswith(b"\x7fELF"))))
    return [section.data() for section in elf.iter_sections() if section["sh_flags"] & SH_FLAGS.SHF_EXECINSTR]


def test_one_set_of_kernels_has_only_the_first_64_bit_instructions_and_none_goes_past_avx2(laid_out):
    names = {number: name for name, number in vars(iced_x86.CpuidFeature).items() if name.isupper()}
    plain, newer = Counter(), Counter()
    for file in (laid_out / "kernels").iterdir():
        instructions = [each for code in machine_code(file) for each in iced_x86.Decoder(64, code)]
        assert instructions and not any(each.is_invalid for each in instructions), file
        # A processor without TZCNT runs it as BSF, which is how LLVM uses it for such processors.
        used = {
            names[feature]
            for each in instructions
            if each.mnemonic != iced_x86.Mnemonic.TZCNT
            for feature in each.cpuid_features()
        }
        assert used <= FIRST_64_BIT | WITH_AVX2, file
        (plain if used <= FIRST_64_BIT else newer)[file.name.partition("-")[0]] += 1
    assert len(plain) > 30 and len(newer) > 20
    assert all(plain[name] >= count for name, count in newer.items())
