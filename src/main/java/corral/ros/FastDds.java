package corral.ros;

import static java.util.Objects.requireNonNull;

import com.eprosima.xmlschemas.fastrtps_profiles.BuiltinAttributesType;
import com.eprosima.xmlschemas.fastrtps_profiles.DataReaderQosPoliciesType;
import com.eprosima.xmlschemas.fastrtps_profiles.HistoryMemoryPolicyType;
import com.eprosima.xmlschemas.fastrtps_profiles.LocatorListType;
import com.eprosima.xmlschemas.fastrtps_profiles.ProfilesType;
import com.eprosima.xmlschemas.fastrtps_profiles.ReliabilityQosKindPolicyType;
import com.eprosima.xmlschemas.fastrtps_profiles.SubscriberProfileType;
import com.eprosima.xmlschemas.fastrtps_profiles.TransportDescriptorType;
import com.eprosima.xmlschemas.fastrtps_profiles.Udpv4LocatorType;
import jakarta.xml.bind.JAXBElement;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;
import us.ihmc.pubsub.Domain;
import us.ihmc.pubsub.attributes.ParticipantProfile;
import us.ihmc.pubsub.attributes.PublisherAttributes;
import us.ihmc.pubsub.attributes.SubscriberAttributes;
import us.ihmc.pubsub.common.MatchingInfo;
import us.ihmc.pubsub.common.Time;
import us.ihmc.pubsub.impl.fastRTPS.FastRTPSDomain;
import us.ihmc.pubsub.participant.Participant;
import us.ihmc.pubsub.publisher.Publisher;
import us.ihmc.pubsub.subscriber.Subscriber;
import us.ihmc.pubsub.subscriber.SubscriberListener;

/** DDS by IHMC's binding of Fast DDS. */
final class FastDds implements Dds {
  private static final String LOOPBACK = "127.0.0.1";

  /** Without multicast, each participant's port is tried. A domain has room for so many. */
  private static final long PARTICIPANTS = 120;

  /** Others forget a bridge that was killed after this time. The library's default is never. */
  private static final Time LEASE = new Time(10, 0);

  /** A reliable reader that has missed a command may hold back later ones until a heartbeat. */
  private static final Time HEARTBEAT = new Time(0, 100_000_000);

  private final Domain domain = FastRTPSDomain.getInstance(false);
  private final Participant participant;
  private final Executor thread;

  /** The library deadlocks if a subscriber is removed while its listener takes a message. */
  private final Object taking = new Object();

  private boolean closed;

  /**
   * Joins a domain.
   *
   * @param addresses this machine's, on the robots' networks; with none it stays on loopback
   * @param thread the one that uses this object, on which listeners are called
   */
  FastDds(int domainId, List<InetAddress> addresses, Executor thread) {
    this.thread = thread;
    ParticipantProfile profile =
        ParticipantProfile.create()
            .domainId(domainId)
            .name("corral")
            .discoveryLeaseDuration(LEASE)
            .useBuiltinTransports(false);
    if (addresses.isEmpty()) {
      // A list of addresses alone leaves discovery by multicast on.
      BuiltinAttributesType discovery = profile.getProfile().getRtps().getBuiltin();
      discovery.setMetatrafficUnicastLocatorList(loopback());
      discovery.setInitialPeersList(loopback());
      profile.getProfile().getRtps().setDefaultUnicastLocatorList(loopback());
      profile.addTransport(udp(List.of(LOOPBACK)));
    } else {
      profile.addTransport(udp(addresses.stream().map(InetAddress::getHostAddress).toList()));
    }
    try {
      participant = domain.createParticipant(profile);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static TransportDescriptorType udp(List<String> addresses) {
    TransportDescriptorType.InterfaceWhiteList allowed =
        new TransportDescriptorType.InterfaceWhiteList();
    QName element = new QName(FastRTPSDomain.FAST_DDS_XML_NAMESPACE, "address");
    for (String address : addresses) {
      allowed.getAddressOrInterface().add(new JAXBElement<>(element, String.class, address));
    }
    TransportDescriptorType udp = new TransportDescriptorType();
    udp.setTransportId("udp");
    udp.setType("UDPv4");
    udp.setInterfaceWhiteList(allowed);
    udp.setMaxInitialPeersRange(PARTICIPANTS);
    // One robot that is out of range must not hold up the commands of the others.
    udp.setNonBlockingSend(true);
    return udp;
  }

  private static LocatorListType loopback() {
    Udpv4LocatorType address = new Udpv4LocatorType();
    address.setAddress(LOOPBACK);
    LocatorListType.Locator locator = new LocatorListType.Locator();
    locator.getUdpv4().add(address);
    LocatorListType list = new LocatorListType();
    list.getLocator().add(locator);
    return list;
  }

  /** Reads at best effort, which matches every publisher. */
  @Override
  public void subscribe(String topic, PoseType type, Consumer<RobotPose> listener) {
    SubscriberAttributes attributes =
        new BoundedSubscriber()
            .topicDataType(Messages.of(type))
            .topicName("rt" + topic)
            .reliabilityKind(ReliabilityQosKindPolicyType.BEST_EFFORT)
            .historyDepth(1);
    try {
      domain.createSubscriber(participant, attributes, new Listener(listener));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Drops a message that is longer than its type allows, which would overrun a native buffer. */
  private static final class BoundedSubscriber extends SubscriberAttributes {
    @Override
    public String marshall(String name) throws IOException {
      SubscriberProfileType profile = new SubscriberProfileType();
      profile.setProfileName(name);
      profile.setTopic(topicElementType);
      profile.setQos(new DataReaderQosPoliciesType());
      profile.getQos().setReliability(reliabilityQosPolicyType);
      profile.setHistoryMemoryPolicy(HistoryMemoryPolicyType.PREALLOCATED);
      ProfilesType profiles = new ProfilesType();
      profiles.getDomainparticipantFactoryOrParticipantOrDataWriter().add(profile);
      return FastRTPSDomain.marshalProfile(profiles);
    }
  }

  /** Takes a pose on the library's thread, and hands the newest to ours. */
  private final class Listener implements SubscriberListener<Object> {
    private final AtomicReference<@Nullable RobotPose> waiting = new AtomicReference<>();
    private final Consumer<RobotPose> poses;

    Listener(Consumer<RobotPose> poses) {
      this.poses = poses;
    }

    @Override
    public void onNewDataMessage(Subscriber<Object> subscriber) {
      Object message;
      synchronized (taking) {
        message = closed ? null : subscriber.takeNextData();
      }
      if (message != null && waiting.getAndSet(Messages.pose(message)) == null) {
        thread.execute(() -> poses.accept(requireNonNull(waiting.getAndSet(null))));
      }
    }

    @Override
    public void onSubscriptionMatched(Subscriber<Object> subscriber, MatchingInfo match) {}
  }

  /** Writes reliably, which matches every subscriber. */
  @Override
  public Writer advertise(String topic, CommandType type, String frame) {
    PublisherAttributes attributes =
        PublisherAttributes.create()
            .topicDataType(Messages.of(type))
            .topicName("rt" + topic)
            .reliabilityKind(ReliabilityQosKindPolicyType.RELIABLE)
            .heartBeatPeriod(HEARTBEAT)
            .historyDepth(1);
    AtomicInteger readers = new AtomicInteger();
    Publisher publisher;
    try {
      publisher =
          domain.createPublisher(
              participant,
              attributes,
              (self, match) ->
                  readers.addAndGet(
                      match.getStatus() == MatchingInfo.MatchingStatus.MATCHED_MATCHING ? 1 : -1));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new Writer() {
      @Override
      public void write(Command command, long stamp) {
        try {
          publisher.write(Messages.message(command, type, frame, stamp));
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }

      @Override
      public boolean hasReader() {
        return readers.get() > 0;
      }
    };
  }

  @Override
  public void close() {
    synchronized (taking) {
      closed = true;
    }
    domain.removeParticipant(participant);
  }
}
