#include "tests/support/traces.h"

using namespace cachescope;
using namespace cachescope::test;

namespace {

ReadOptions choosing(ColumnChoices columns)
{
    ReadOptions options;
    options.columns = std::move(columns);
    options.strict = true;
    return options;
}

} // namespace

class TestTables : public QObject
{
    Q_OBJECT

private slots:
    void identity_data()
    {
        QTest::addColumn<QString>("rows");
        QTest::addColumn<QString>("accesses");
        const auto add = [](const char* header, const char* rows, const char* accesses) {
            QTest::newRow(header) << rows << accesses;
        };
        add("path,offset,size", "/a,0,1\n/b,0,1", "/a @ 0 /b @ 0");
        add("inode,pid,offset,length", "7,1,0,1\n7,2,0,1\n8,1,0,1", "7 @ 0 7 @ 0 8 @ 0");
        add("hostname,disk,lba,sectors", "a,0,8,8\nb,0,8,9", "a/0 @ 4096 b/0 @ 4096 b/0 @ 8192");
        add("lun,iotype,offset,size", "1,,0,1\n2,W,0,1", "1 @ 0 2 @ 0");
        add("device,block", "1,5\n2,5", "1 @ 5 2 @ 5");
        add("pid,block", "1,5\n2,5", "5 5");
        add("pid,tid,page", "1,1,5\n1,2,5\n2,3,5", "1 @ 5 1 @ 5 2 @ 5");
        add("pid,file,page", "1,f,5\n2,f,5", "f @ 5 f @ 5");
        add("pid,address,size", "1,0x40,4\n2,0x40,4", "1 @ 0x40 2 @ 0x40");
        add("pid,paddr,size", "1,0x40,4\n2,0x40,4", "0x40 0x40");
        add("shard,client,key", "0,a,k\n0,b,k\n1,a,k", "0 @ k 0 @ k 1 @ k");
        add("host,path,query", "a.org,/x,-\nb.org,/x,\na.org,/x,?n=1", "a.org/x b.org/x a.org/x?n=1");
        add("host,url", "10.0.0.1,/x\n10.0.0.2,/x", "/x /x");
        add("host,logname,url", "pc1.example.org,-,/x\npc2.example.org,-,/x", "/x /x");
        add("client,host,uri", "1,10.0.0.1,/x\n1,10.0.0.2,/x", "10.0.0.1/x 10.0.0.2/x");
        add("uri,request_uri,args", "/x,/x?a=1,a=1\n/x,/x?a=2,a=2", "/x?a=1 /x?a=2");
        add("device,method,url", "phone,GET,/x\ndesk,GET,/x\ndesk,PURGE,/x", "/x /x");
        add("request,status", "GET /x HTTP/1.1,200\nPOST /x HTTP/1.1,200\nGET /x HTTP/2.0,304", "/x /x");
        add("id,filename", "1,a\n2,b\n3,a", "a b a");
        add("relative_unix,hashed_path_query,response_size", "0,-5,1\n0,5,2", "-5=1 5=2");
        add("key,latency,colour", "a,3,red\nb,4,blue\na,5,red", "a b a");
    }

    void identity()
    {
        QFETCH(QString, rows);
        QTEST(accessesOf(*traceOf((QTest::currentDataTag() + ('\n' + rows)).toStdString(), choosing({}))), "accesses");
    }

    void anIgnoredColumnThatMayMatterMakesAGuess_data()
    {
        QTest::addColumn<QString>("rows");
        QTest::addColumn<QString>("offered");
        QTest::addColumn<int>("distinctOtherwise");
        QTest::newRow("key,colour") << "a,red\na,blue\na,red"
                                    << "--volume-column none | --volume-column colour" << 2;
        QTest::newRow("shard,key,tenant") << "0,a,1\n0,a,2\n0,a,3"
                                          << "--volume-column shard | --volume-column shard,tenant" << 3;
        QTest::newRow("object,offset,size")
            << "a,0,1\na,8192,1"
            << "--volume-column none | --key-column offset --volume-column object --address-unit 1" << 2;
        QTest::newRow("host,url") << "a.org,/\nb.org,/\nc.org,/\nd.org,/"
                                  << "--volume-column none | --volume-column host" << 4;
        QTest::newRow("lba,size") << "0,16\n8,8"
                                  << "--format table --size-unit 1 | --format table --address-unit 512 --size-unit 512"
                                  << 2;
    }

    void anIgnoredColumnThatMayMatterMakesAGuess()
    {
        QFETCH(QString, rows);
        const std::string text = (QTest::currentDataTag() + ('\n' + rows)).toStdString();
        VERIFY_CONTAINS(warningsOf(text), "guess");
        QTEST(offeredFor(text), "offered");
        const std::vector<Choice> choices = choicesFor(TraceSource::text("test", text));
        QCOMPARE(accessesOf(*traceOf(text, choices.at(0).appliedTo(choosing({})))), accessesOf(*traceOf(text)));
        QTEST(static_cast<int>(traceOf(text, choices.at(1).appliedTo(choosing({})))->info().counts.distinct),
              "distinctOtherwise");
    }

    void severalColumnsNeverRunTogether()
    {
        const std::string text = "a/b,c,1\na,b/c,1\n,a/b/c,1\na/b/c,,1\na\\,b/c,1\na,b/c,1\n";
        QCOMPARE(traceOf(text, choosing({.key = "1,2"}))->info().counts.distinct, 5U);
        QCOMPARE(traceOf(text, choosing({.key = "3", .volume = "1,2"}))->info().counts.distinct, 5U);
        QCOMPARE(
            traceOf("h,/a/b\nh/a,/b\nh @ ,x\nh, @ x\n", choosing({.key = "2", .volume = "1"}))->info().counts.distinct,
            4U);
        QCOMPARE(accessesOf(*traceOf("0x10,a\n16,a\n", choosing({.key = "1,2"}))), "16/a 16/a");
        VERIFY_CONTAINS(errorOf<UsageError>([&] { traceOf(text, choosing({.key = "1,2", .size = "2"})); }),
                        "both the key and the size");
    }

    void jsonNamesCanBeChosen()
    {
        const std::string text = R"({"a": {"b": [7, 8], "n": 3}, "c": "x"})"
                                 "\n"
                                 R"({"a": {"b": 7, "n": 4}, "c": "y"})"
                                 "\n";
        VERIFY_CONTAINS(offeredFor(text), "--key-column a.b");
        QCOMPARE(accessesOf(*traceOf(text, choosing({.key = "a.b", .size = "a.n"}))), "7=4 8=3 7=4");
        QCOMPARE(accessesOf(*traceOf(text, choosing({.key = "a.b", .volume = "c"}))), "x @ 7 x @ 8 y @ 7");
        ReadOptions lenient = choosing({.key = "c"});
        lenient.strict = false;
        QCOMPARE(warningsOf(text + text + "{\"c\": \"z\n{\"d\": 1}\n", lenient),
                 "skipped 2 unreadable lines: line 5 (not a record of this format), 6 (unreadable key or address)");
        VERIFY_CONTAINS(traceOf(R"({"hash_ids": [1]})")->info().notes.at(0).c_str(), "block hits");
    }

    void unitsMakeARange()
    {
        ReadOptions options = choosing({.key = "2", .size = "3", .volume = "1"});
        QCOMPARE(accessesOf(*traceOf("d 16 9\n", options)), "d @ 16=9");
        options.addressUnit = options.sizeUnit = Bytes(512);
        QCOMPARE(accessesOf(*traceOf("d 16 9\n", options)), "d @ 8192 d @ 12288");
    }

    void theReadingNamesEveryColumn()
    {
        QCOMPARE(traceOf("date,time,vhost,uri,args,bytes,agent\n2024-02-01,10:00:00,a,/,-,1,x\n")->info().reading,
                 "Table (key: uri, args; volume: vhost; size: bytes; time: date, time; ignored: agent)");
        QCOMPARE(
            traceOf("128166400000000000,web,0,Read,0,512,9\n")->info().reading,
            "MSR block trace, split into 4 KiB blocks (address: column 5; volume: columns 2, 3; size: column 6; time: "
            "column 1; operation: column 4; ignored: column 7)");
    }
};

QTEST_GUILESS_MAIN(TestTables)
#include "tst_tables.moc"
