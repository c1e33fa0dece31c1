package corral.run.actor;

import corral.run.mail.Mail;

/** An actor that takes mail and turns: a monitor or a shard. */
public interface SteppedActor extends Actor {
  void receive(Mail mail);

  /** Does a little work, and says whether there was any. */
  boolean work();

  /** Ends the run after an error in one of the above. */
  void fail(Throwable error);
}
