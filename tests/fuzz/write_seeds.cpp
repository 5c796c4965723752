// write_seeds DIR: each format's fixtures as inputs for fuzz_readers, once named, once to detect, and once to read
// whole.

#include "engine/reading/formats/detection/registry.h"
#include "tests/support/format_fixtures.h"

#include <fstream>

using namespace cachescope;

int main(int argc, char** argv)
{
    if (argc != 2)
        return 2;
    constexpr char detect = 62;
    constexpr char readWhole = static_cast<char>(240);
    int count = 0;
    for (const test::Fixture& fixture : test::fixtures()) {
        const auto named = static_cast<char>(&formatNamed(fixture.format) - allFormats().data());
        for (const std::string& choices : {std::string{named, 0}, {detect, 0}, {named, readWhole}}) {
            if (!(std::ofstream(argv[1] + ('/' + std::to_string(++count)), std::ios::binary)
                  << choices << fixture.content))
                return 1;
        }
    }
    return 0;
}
