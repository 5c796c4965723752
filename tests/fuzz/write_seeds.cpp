// write_seeds READERS STORED FILE...: fills two folders with inputs. READERS gets each format's fixtures for
// fuzz_readers, once named, once to detect, and once to read whole. STORED gets the files, which are recordings and
// saved analyses, for fuzz_stored.

#include "engine/reading/formats/detection/registry.h"
#include "engine/reading/input/trace_source.h"
#include "tests/fuzz/unpacked_frame.h"
#include "tests/support/format_fixtures.h"

#include <fstream>
#include <sstream>

using namespace cachescope;

namespace {

std::string unpackedRecording(const std::string& path)
{
    FrameReader frames(TraceSource::file(path).open());
    FrameUnpacker unpacker;
    std::string input;
    for (auto frame = frames.next(); frame && frame->header.kind != WireEnd; frame = frames.next()) {
        test::UnpackedFrame start{
            static_cast<std::uint8_t>(frame->header.kind), 0, static_cast<std::uint16_t>(frame->header.size), {}};
        std::ranges::transform(frame->header.counts, start.counts.begin(),
                               [](std::uint32_t count) { return static_cast<std::uint16_t>(count); });
        input.append(reinterpret_cast<const char*>(&start), sizeof start).append(unpacker.unpack(*frame));
    }
    return input;
}

} // namespace

int main(int argc, char** argv)
{
    if (argc < 3)
        return 2;
    int count = 0;
    bool hasFailed = false;
    const auto write = [&](const char* folder, const std::string& input) {
        hasFailed = !(std::ofstream(folder + ('/' + std::to_string(++count)), std::ios::binary) << input) || hasFailed;
    };
    constexpr char detect = 62;
    constexpr char readWhole = static_cast<char>(240);
    for (const test::Fixture& fixture : test::fixtures()) {
        const auto named = static_cast<char>(&formatNamed(fixture.format) - allFormats().data());
        for (const std::string& choices : {std::string{named, 0}, {detect, 0}, {named, readWhole}})
            write(argv[1], choices + fixture.content);
    }
    for (const std::string path : std::span(argv + 3, argv + argc)) {
        std::ostringstream content;
        content << std::ifstream(path, std::ios::binary).rdbuf();
        write(argv[2], isRecording(content.view()) ? unpackedRecording(path) : content.str());
    }
    return hasFailed ? 1 : 0;
}
