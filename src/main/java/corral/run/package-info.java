/**
 * A scenario's way from record to result, with no knowledge of Flink or Kafka. Each package imports
 * only those after it: client, engine, intake, monitor, live, output, plan, shard, actor, mail,
 * input.
 */
package corral.run;
