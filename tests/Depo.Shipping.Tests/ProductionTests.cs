using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Depo.Shipping.Tests;

/// <summary>The production overlay's pods, given what docs/kubernetes.md asks for. The trial's servers play the user's, with TLS.</summary>
[Category("Long")]
[NonParallelizable]
public class ProductionTests
{
    private Rehearsal cluster;

    [OneTimeSetUp]
    public async Task Start()
    {
        var folder = Shipment.NewFolder("production");
        var (production, trial) = (await Manifests.RenderAsync("k8s"), await Manifests.RenderAsync("k8s/overlays/trial"));
        var given = trial.Workloads.Select(workload => trial.ContainerOf(workload, folder)).ToDictionary(container => container.Name);
        string[] tls =
        [
            "--tlsMode=preferTLS", "--tlsCertificateKeyFile=/run/depo/server.pem", "--tlsCAFile=/run/depo/server.pem",
            "--tlsAllowConnectionsWithoutCertificates",
        ];
        cluster = new Rehearsal(
            folder,
            [
                given["setup"],
                given["mongo"] with { Command = [.. given["mongo"].Command, .. tls] },
                given["rabbitmq"] with { Probe = ["bash", "-c", "</dev/tcp/127.0.0.1/5671"] },
                .. production.Workloads.Where(workload => (string)workload["spec"]["replicas"] != "0")
                    .Select(workload => production.ContainerOf(workload, folder)),
            ],
            ["rabbitmq", "mongo", .. production.OfKind("Service").Select(Manifests.NameOf)]);
        await cluster.SetUpAsync();

        // Production refuses the signed channel's development keys, so that one is left out.
        var settings = JsonNode.Parse(File.ReadAllText(PathOf("depo-home", "depo.json")));
        settings["Channels"].AsObject().Remove("kacd");
        foreach (var (_, channel) in settings["Channels"].AsObject())
        {
            channel["Approval"] = new JsonObject { ["AboveQuantity"] = 1_000_000 };
        }

        File.WriteAllText(cluster["ingest"].Mounts.Single(mount => mount.Target == "/depo/depo.json").Source, settings.ToJsonString());
        File.WriteAllText(PathOf("depo-home", "depo.json"), "");
        UseTls();
        await cluster.StartAsync();
    }

    [OneTimeTearDown]
    public async Task Stop()
    {
        if (cluster is not null)
        {
            await cluster.DisposeAsync();
        }
    }

    [Test]
    public async Task An_instruction_leaves_for_the_shared_volume()
    {
        var submit = cluster.In(cluster["ingest"], "depo", "submit", "-", "--wait", "--json") with { Input = PackageTests.Sample("pp61b") };

        Assert.That(PackageTests.StatusIn(await submit.RunAsync()), Is.EqualTo("sent"));
        Assert.That(Directory.GetFiles(PathOf("depo-home", "channels/pp61b/out")), Has.Length.EqualTo(1));
    }

    [Test]
    public async Task Doctor_finds_no_fault_in_a_pod([Values("ingest", "sign", "route")] string service)
    {
        var found = JsonNode.Parse(await cluster.In(cluster[service], "depo", "doctor", "--only", service, "--json").RunAsync());

        Assert.That(found.Items().Select(diagnosis => (string)diagnosis["condition"]), Is.Not.Empty.And.All.EqualTo("ok"), $"{found}");
    }

    [Test]
    public async Task The_sandbox_is_refused_whatever_depo_json_says()
    {
        var ending = await cluster.In(cluster["route"], "Depo.Sandbox").TryAsync();

        Assert.That(ending.Errors, Does.Contain("does not run in Production"));
    }

    private string PathOf(string volume, string file) => Path.Combine(cluster.PathOf(volume), file);

    private void UseTls()
    {
        using var key = RSA.Create(2048);
        var request = new CertificateRequest("CN=servers", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName("rabbitmq");
        names.AddDnsName("mongo");
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        File.WriteAllText(PathOf("depo-connections", "ca.pem"), certificate.ExportCertificatePem());
        foreach (var server in (string[])["rabbitmq-password", "mongo-password"])
        {
            File.WriteAllLines(PathOf(server, "server.pem"), [certificate.ExportCertificatePem(), key.ExportPkcs8PrivateKeyPem()]);
        }

        File.AppendAllText(PathOf("rabbitmq-password", "rabbitmq.conf"), """
            listeners.tcp = none
            listeners.ssl.1 = 5671
            ssl_options.certfile = /run/depo/server.pem
            ssl_options.keyfile = /run/depo/server.pem
            ssl_options.verify = verify_none

            """);
        var broker = PathOf("depo-connections", "ConnectionStrings__RabbitMq");
        File.WriteAllText(broker, $"amqps://{new Uri(File.ReadAllText(broker)).UserInfo}@rabbitmq:5671");
        File.AppendAllText(PathOf("depo-connections", "ConnectionStrings__Mongo"), "&tls=true");
    }
}
