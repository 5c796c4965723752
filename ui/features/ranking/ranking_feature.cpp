#include "ui/features/ranking/ranking_feature.h"

#include "ui/features/ranking/ranking_page.h"

namespace cachescope {
namespace {

void rankAll(Document& document, QWidget& page)
{
    document.editView([](View& view) { view.ranksAll = true; });
    static_cast<RankingPage&>(page).plotTheBest();
}

} // namespace

Feature rankingFeature()
{

    const Exhibit ranking{
        .name = "ranking",
        .title = "Ranking of all policies",
        .inclusion = Exhibit::Inclusion::OnlyByName,
        .topics = {&rankingTopic},
        .csv = [](auto& scene, auto&) { return rankingCsv(scene); },
        .chooseForUser = [](const Subject&, View& view) { view.ranksAll = true; },
    };
    return {.exhibits = {ranking},
            .tab = {.title = "Ranking",
                    .menuTitle = "&Rank All Policies at A",
                    .shortcut = "Ctrl+6",
                    .exhibits = {"ranking", "miss-rate-curve"},
                    .makePage = makeWidget<RankingPage>,
                    .request = rankAll}};
}

} // namespace cachescope
