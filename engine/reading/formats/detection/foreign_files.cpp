#include "engine/reading/formats/detection/foreign_files.h"

#include "engine/reading/input/archive.h"

#include <array>

namespace cachescope {
namespace {

struct Signature
{
    std::string_view start;
    std::string_view kind;
};

constexpr std::string_view captureKind = "a packet capture (extract its requests, for example with tshark)";
constexpr std::string_view parquetKind = "a Parquet file (export it as CSV, for example with DuckDB or pandas)";
constexpr std::string_view jsonKind = "a JSON document (put one object on each line, for example with jq -c '.[]')";

/// No trace starts like these, so they count whether the sample looks like text or not.
constexpr auto unmistakable = std::to_array<Signature>({
    {"\x89PNG", "a PNG image"},
    {"\xff\xd8\xff", "a JPEG image"},
    {"GIF8", "a GIF image"},
    {"%PDF-", "a PDF document"},
    {"\177ELF", "a program (record it, or run it under valgrind's lackey tool)"},
    {"PERFILE2", "raw perf data (convert it with 'perf mem report -D')"},
    {"SQLite format 3", "an SQLite database (export a table as CSV)"},
    {"PAR1\x15", parquetKind},
    {R"({"format":"cachescope-analysis")", "a saved analysis"},
    {"Obj\1", "an Avro file (export it as CSV or JSON lines)"},
    {"\x89HDF", "an HDF5 file (export it as CSV)"},
    {"\x93NUMPY", "a NumPy array (save it with savetxt or tofile)"},
    {"\xd0\xcf\x11\xe0", "a spreadsheet or another office document (save it as CSV)"},
    {"7z\xbc\xaf\x27\x1c", "a 7-Zip archive (unpack it first)"},
    {"Rar!\x1a\x07", "a RAR archive (unpack it first)"},
    {"\x02\x21\x4c\x18", "in lz4's legacy format (unpack it first)"},
    {"\x17\x08\x44tracing", "raw ftrace data"},
    {"\x07tae", "raw blktrace data (convert it with blkparse)"},
    {"\xd4\xc3\xb2\xa1", captureKind},
    {"\xa1\xb2\xc3\xd4", captureKind},
});

constexpr auto ofBinaryFiles = std::to_array<Signature>({
    {"PAR1", parquetKind},
    {"ORC", "an ORC file (export it as CSV)"},
    {"ARROW1", "an Arrow or Feather file (export it as CSV)"},
    {"gem5", "a gem5 packet trace (convert it with gem5's decode_packet_trace.py)"},
    {"REDIS00", "a Redis snapshot (capture the commands with 'redis-cli monitor')"},
    {"LZIP\1", "an lzip archive (unpack it first)"},
    {"\x1f\x9d\x90", "packed with compress (unpack it with gunzip)"},
    {"\x80\x04\x95", "a Python pickle (save its data as CSV)"},
    {"\x80\x05\x95", "a Python pickle (save its data as CSV)"},
    {"\n\r\r\n", captureKind},
});

constexpr auto ofTextFiles = std::to_array<Signature>({
    {"<?xml", "an XML document"},
    {"<!DOCTYPE", "a web page"},
    {"<!doctype", "a web page"},
    {"<html", "a web page"},
    {"#!/", "a script"},
    {"version https://git-lfs", "a Git LFS pointer (get the file with 'git lfs pull')"},
    {"desc: I1 cache", "cachegrind's summary, which holds no accesses"},
    {"# callgrind format", "callgrind's summary, which holds no accesses"},
    {"{\"", jsonKind},
    {"{\n", jsonKind},
    {"{\r", jsonKind},
    {"[{", jsonKind},
    {"[\n", jsonKind},
    {"[\r", jsonKind},
});

std::string_view kindAmong(std::span<const Signature> signatures, std::string_view head)
{
    for (const Signature& signature : signatures) {
        if (head.starts_with(signature.start))
            return signature.kind;
    }
    return {};
}

} // namespace

std::string_view foreignFileKind(const Evidence& evidence)
{
    const Sample& sample = evidence.sample;
    if (!archiveKindOf(sample.bytes()).empty())
        return "an archive inside an archive (unpack the outer one first)";
    if (const std::string_view kind = kindAmong(unmistakable, sample.bytes()); !kind.empty())
        return kind;
    // A binary file may look like text but for its first bytes, so those are checked on their own.
    const std::string_view start = sample.bytes().substr(0, 8);
    const bool startsAsText =
        sample.isText() && std::none_of(start.begin(), start.end(), [](char c) { return c >= 0 && c < '\t'; });
    if (!startsAsText)
        return kindAmong(ofBinaryFiles, sample.bytes());
    return evidence.table().isJson ? "" : kindAmong(ofTextFiles, sample.bytes());
}

} // namespace cachescope
