package capa.events;

import capa.scene.Point;
import capa.scene.User;
import java.util.List;

/** Reads a scenario's {@code users}. */
final class UserFields {
  private UserFields() {}

  static List<User> read(Field field) {
    return field.isPresent()
        ? field.oneOrMore().stream().map(UserFields::user).toList()
        : List.of();
  }

  private static User user(Field field) {
    field.only("position", "noise", "sinr", "rate");
    Point position = Values.point(field.require("position"));
    double noise =
        field
            .require("noise", "is missing; give the noise at the user's antenna, in W or dBm")
            .number(Quantity.WATTS, 1);
    Field rate = field.get("rate");
    if (!rate.isPresent()) {
      Field sinr = field.require("sinr", "is missing; give it in dB, or rate in bit/s/Hz");
      return new User(position, noise, sinr.number(Quantity.DECIBELS, 0));
    }
    field.get("sinr").refuse("cannot be given together with rate; keep one");
    User user = User.ofRate(position, noise, rate.number(Quantity.RATE, 1));
    if (!(user.sinr() >= User.LOWEST_SINR && user.sinr() <= User.HIGHEST_SINR)) {
      rate.reject(
          "out-of-range",
          "must be from 0.000015 to 29.8 bit/s/Hz; leave out a user who needs nothing");
    }
    return user;
  }
}
